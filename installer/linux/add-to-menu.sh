#!/bin/sh
# Put the app in this folder into your own applications menu. With --remove, take it out again.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$data/applications/fjsp-desktop.desktop
icon=$data/icons/hicolor/scalable/apps/fjsp-desktop.svg

case ${1:-} in
"") ;;
--remove)
    rm -f "$entry" "$icon"
    echo "FJSP Desktop is no longer in the menu."
    exit
    ;;
*)
    echo "Usage: $0 [--remove]" >&2
    exit 2
    ;;
esac

# A menu entry escapes a quoted argument, then the whole value, and takes % for a placeholder.
program=$(printf '%s/fjsp-desktop' "$here" | sed -e 's/["`$\\]/\\&/g' -e 's/\\/\\\\/g' -e 's/%/%%/g')
mkdir -p "$(dirname "$entry")" "$(dirname "$icon")"
cat "$here/fjsp-desktop.svg" >"$icon"
{
    grep -v '^Exec=' "$here/fjsp-desktop.desktop"
    printf 'Exec="%s" %%f\n' "$program"
} >"$entry"
echo "FJSP Desktop is in the menu. If you move this folder, run this again."
