from fjsp_desktop.ui import main

raise SystemExit(main())
