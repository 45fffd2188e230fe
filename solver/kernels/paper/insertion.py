"""Full insertion decoding (the paper's section 3.2): each operation takes the first gap that it fits."""

from solver.kernels.building import begin, fits_before, order_by_start
from solver.kernels.calendar import run
from solver.kernels.compiling import Array, inlined, kernel
from solver.kernels.harvest import copy
from solver.kernels.paper.coding import Bench, follow_tour
from solver.kernels.shop import NONE, Shop
from solver.kernels.timing import arrival, setup_time, time_in_order


@kernel
def decode(shop: Shop, bench: Bench, assignments: Array, tours: Array, orders: Array, scores: Array) -> None:
    """Turn each row of `assignments` and `tours` into a plan, and write its row of `orders` and `scores`."""
    table = bench.table
    for row in range(len(tours)):
        copy(assignments[row], table.option)
        follow_tour(shop, bench, tours[row])
        _begin_with_pins(shop, bench)
        for position in range(len(table.order)):
            if shop.operations[table.order[position]].pinned_start == NONE:
                _insert(shop, bench, table.order[position])
        # An insertion can shorten the setup after it, so the times and loads are worked out again.
        order_by_start(shop, table, bench.site)
        time_in_order(shop, table)
        copy(table.order, orders[row])
        copy(table.scores, scores[row])


@inlined
def _begin_with_pins(shop: Shop, bench: Bench) -> None:
    begin(shop, bench.table, bench.site)
    for index in range(len(shop.pins)):
        machine = bench.table.machine[shop.pins[index]]
        _link(bench, machine, bench.table.last[machine], shop.pins[index])


@inlined
def _insert(shop: Shop, bench: Bench, operation: int) -> None:
    table = bench.table
    option = table.option[operation]
    machine, work = shop.options[option].machine, shop.options[option].processing
    ready = arrival(shop, table, operation, machine)[0]
    # No gap that closes before the work could be done is worth trying.
    before = last = table.last[machine]
    while before != shop.machines[machine].head and table.start[before] >= ready + work:
        before = table.before[before]
    while True:
        following = bench.after[before]
        if before == last or table.start[following] - table.end[before] >= work:
            setup = setup_time(shop, before, operation, option)
            start, end = run(shop.calendars, machine, table.end[before], setup, ready, work)
            if before == last:
                break
            if start < table.start[following] and fits_before(shop, table, operation, end, following):
                break
        before = following
    table.machine[operation], table.start[operation], table.end[operation] = machine, start, end
    _link(bench, machine, before, operation)


@inlined
def _link(bench: Bench, machine: int, before: int, operation: int) -> None:
    table = bench.table
    if before == table.last[machine]:
        table.last[machine] = operation
    else:
        bench.after[operation] = bench.after[before]
        table.before[bench.after[before]] = operation
    table.before[operation], bench.after[before] = before, operation
