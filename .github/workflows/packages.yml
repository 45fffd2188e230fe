name: Test and package

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  package:
    strategy:
      fail-fast: false
      matrix:
        # An old Linux, since a bundle runs only on a C library at least as new as the one it was built on.
        system: [ubuntu-22.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"

      - name: Test and lint
        if: runner.os == 'Linux'
        # As root, so that it installs the system packages, which the build then uses too.
        run: sudo env "PATH=$PATH" "LD_LIBRARY_PATH=$LD_LIBRARY_PATH" bash .ci/run && sudo chown -R "$USER" .
      - name: Test
        if: runner.os != 'Linux'
        run: python installer/run.py test

      - name: Install the tools for building
        run: python -m pip install ".[installer]"
      - name: Build
        run: python installer/build.py --packages

      - name: Install, try and remove on Linux
        if: runner.os == 'Linux'
        run: |
          tar xf dist/*.tar.gz -C "$RUNNER_TEMP"
          xvfb-run -a python installer/smoke.py "$RUNNER_TEMP/fjsp-desktop"
          sudo apt-get install --yes ./dist/*.deb
          xvfb-run -a python installer/smoke.py /usr/bin
          sudo apt-get remove --yes fjsp-desktop
          test ! -e /usr/lib/fjsp-desktop
      - name: Install, try and remove on Windows
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          $folder = "$env:LOCALAPPDATA\Programs\FJSP Desktop"
          $entry = "$env:APPDATA\Microsoft\Windows\Start Menu\Programs\FJSP Desktop.lnk"
          Start-Process (Get-Item dist\*-setup.exe).FullName -ArgumentList "/VERYSILENT /SUPPRESSMSGBOXES" -Wait
          if (-not (Test-Path $entry)) { throw "There is no Start menu entry." }
          python installer/smoke.py $folder
          if ($LASTEXITCODE -ne 0) { throw "The installed copy does not work." }
          Start-Process "$folder\unins000.exe" -ArgumentList "/VERYSILENT /SUPPRESSMSGBOXES" -Wait
          if (Test-Path "$folder\fjsp.exe") { throw "The uninstaller left the programs behind." }
      - name: Mount and try on macOS
        if: runner.os == 'macOS'
        run: |
          hdiutil attach dist/*.dmg -readonly -nobrowse -mountpoint "$RUNNER_TEMP/image"
          codesign --verify --deep "$RUNNER_TEMP/image/FJSP Desktop.app"
          python installer/smoke.py "$RUNNER_TEMP/image/FJSP Desktop.app/Contents/MacOS"
          hdiutil detach -force "$RUNNER_TEMP/image"

      - uses: actions/upload-artifact@v5
        with:
          name: fjsp-desktop-${{ runner.os }}
          if-no-files-found: error
          path: |
            dist/*.deb
            dist/*.tar.gz
            dist/*-setup.exe
            dist/*.dmg
