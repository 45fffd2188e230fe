from fjsp_desktop.cli import main

raise SystemExit(main())
