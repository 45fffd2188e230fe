; Installs for the current user, with no administrator. installer/build.py defines AppVersion, Bundle and Icons.

[Setup]
AppId=fjsp-desktop
AppName=FJSP Desktop
AppVersion={#AppVersion}
PrivilegesRequired=lowest
; An administrator can still install for everyone, with /ALLUSERS.
PrivilegesRequiredOverridesAllowed=commandline
DefaultDirName={autopf}\FJSP Desktop
DisableProgramGroupPage=yes
ArchitecturesAllowed=x64compatible
ArchitecturesInstallIn64BitMode=x64compatible
MinVersion=10.0.17763
SetupIconFile={#Icons}\app.ico
UninstallDisplayIcon={app}\fjsp-desktop.exe
WizardStyle=modern
SolidCompression=yes

[Tasks]
Name: "desktopicon"; Description: "{cm:CreateDesktopIcon}"; Flags: unchecked

[InstallDelete]
; An earlier version's libraries must not mix with this one's.
Type: filesandordirs; Name: "{app}\_internal"

[Files]
Source: "{#Bundle}\*"; DestDir: "{app}"; Flags: ignoreversion recursesubdirs createallsubdirs

[Icons]
Name: "{autoprograms}\FJSP Desktop"; Filename: "{app}\fjsp-desktop.exe"
Name: "{autodesktop}\FJSP Desktop"; Filename: "{app}\fjsp-desktop.exe"; Tasks: desktopicon

[Run]
Filename: "{app}\fjsp-desktop.exe"; Description: "{cm:LaunchProgram,FJSP Desktop}"; Flags: nowait postinstall skipifsilent
