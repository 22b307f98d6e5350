from fcm_cli.main import main

raise SystemExit(main())
