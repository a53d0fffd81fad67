; The installer for one user. packaging/windows-installer defines VERSION, STAGE, KILOBYTES, ICON and OUT.
Target amd64-unicode
ManifestDPIAware true
RequestExecutionLevel user
SetCompressor /SOLID lzma
Name "Packhorse"
OutFile "${OUT}"

!define LISTED "Software\Microsoft\Windows\CurrentVersion\Uninstall\Packhorse"
InstallDir "$LOCALAPPDATA\Programs\Packhorse"
InstallDirRegKey HKCU "${LISTED}" "InstallLocation"

!include FileFunc.nsh
!include LogicLib.nsh
!include MUI2.nsh

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_FINISHPAGE_RUN "$INSTDIR\packhorse.exe"
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES

; Every sentence is NSIS's own, and follows the system's language.
!insertmacro MUI_LANGUAGE "English"
!insertmacro MUI_LANGUAGE "French"
!insertmacro MUI_LANGUAGE "German"
!insertmacro MUI_LANGUAGE "Japanese"
!insertmacro MUI_LANGUAGE "Korean"
!insertmacro MUI_LANGUAGE "PortugueseBR"
!insertmacro MUI_LANGUAGE "Russian"
!insertmacro MUI_LANGUAGE "SimpChinese"
!insertmacro MUI_LANGUAGE "Spanish"

!macro Register WANTED
    nsExec::ExecToLog '"$INSTDIR\packhorse.exe" --register ${WANTED}'
    Pop $0
!macroend

!macro Fail WHY
    SetErrorLevel 2
    Abort "${WHY}"
!macroend

Section
    SetOutPath "$INSTDIR"
    ClearErrors
    File "${STAGE}/packhorse.exe"
    File "${STAGE}/LICENSE-*"
    File "${STAGE}/guide.md"
    WriteUninstaller "$INSTDIR\uninstall.exe"
    ${If} ${Errors}
        !insertmacro Fail "$(^CantWrite)$INSTDIR"
    ${EndIf}
    CreateShortcut "$SMPROGRAMS\Packhorse.lnk" "$INSTDIR\packhorse.exe"

    WriteRegStr HKCU "${LISTED}" "DisplayName" "Packhorse"
    WriteRegStr HKCU "${LISTED}" "DisplayVersion" "${VERSION}"
    WriteRegStr HKCU "${LISTED}" "DisplayIcon" "$INSTDIR\packhorse.exe"
    WriteRegStr HKCU "${LISTED}" "Publisher" "The Packhorse contributors"
    WriteRegStr HKCU "${LISTED}" "InstallLocation" "$INSTDIR"
    WriteRegStr HKCU "${LISTED}" "UninstallString" '"$INSTDIR\uninstall.exe"'
    WriteRegStr HKCU "${LISTED}" "QuietUninstallString" '"$INSTDIR\uninstall.exe" /S'
    WriteRegDWORD HKCU "${LISTED}" "NoModify" 1
    WriteRegDWORD HKCU "${LISTED}" "NoRepair" 1
    WriteRegDWORD HKCU "${LISTED}" "EstimatedSize" ${KILOBYTES}

    !insertmacro Register true
    ${If} $0 != 0
        !insertmacro Fail "$(^ErrorRegistering)$INSTDIR\packhorse.exe"
    ${EndIf}
    ${RefreshShellIcons}
SectionEnd

; Files are removed by name, so that nothing of the user's goes with the folder.
Section "Uninstall"
    ; A program that is running cannot be opened for writing. Then everything stays as it is.
    ${Do}
        ClearErrors
        FileOpen $1 "$INSTDIR\packhorse.exe" a
        ${IfNot} ${Errors}
            FileClose $1
            ${Break}
        ${EndIf}
        StrCpy $0 "$INSTDIR\packhorse.exe"
        ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "$(^FileError_NoIgnore)" /SD IDCANCEL IDCANCEL`
            !insertmacro Fail "$(^CantWrite)$0"
        ${EndIf}
    ${Loop}
    !insertmacro Register false
    Delete "$SMPROGRAMS\Packhorse.lnk"
    Delete "$INSTDIR\packhorse.exe"
    Delete "$INSTDIR\LICENSE-APACHE"
    Delete "$INSTDIR\LICENSE-Inter"
    Delete "$INSTDIR\LICENSE-MIT"
    Delete "$INSTDIR\guide.md"
    Delete "$INSTDIR\uninstall.exe"
    ; The files through which the program's windows find each other.
    Delete "$LOCALAPPDATA\packhorse\running\*.lock"
    Delete "$LOCALAPPDATA\packhorse\*.lock"
    Delete "$LOCALAPPDATA\packhorse\*.list"
    RMDir "$LOCALAPPDATA\packhorse\running"
    RMDir "$LOCALAPPDATA\packhorse"
    SetOutPath "$TEMP"
    RMDir "$INSTDIR"
    DeleteRegKey HKCU "${LISTED}"
    ${RefreshShellIcons}
SectionEnd
