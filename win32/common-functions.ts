/** Functions of the C library, Windows and MFC that registry code often calls, and that do not touch the registry. */

/**
 * All of these return. A letter says what each does with a parameter, from the first on: `s` scans a string up to its
 * terminator, `r` reads within a length, `w` overwrites memory, `l` only records a status, and `-` says nothing.
 * In names, `#` stands for nothing, `A` and `W`.
 */
export const COMMON_FUNCTIONS: Readonly<Record<string, string>> = {
  '': `fclose fflush fseek ftell rewind putchar fputc getchar clearerr ferror feof rand srand time clock _getch
    Sleep SleepEx MessageBeep Beep SwitchToThread GetCurrentProcess GetCurrentProcessId GetCurrentThread GetCurrentThreadId
    EnterCriticalSection LeaveCriticalSection InitializeCriticalSection DeleteCriticalSection ReleaseMutex ReleaseSemaphore
    AcquireSRWLockExclusive AcquireSRWLockShared ReleaseSRWLockExclusive ReleaseSRWLockShared
    InterlockedIncrement InterlockedDecrement FreeLibrary FreeSid FindClose FindNextFile# CloseServiceHandle
    TerminateThread AbortDoc AbortPath AbortPrinter AbortSystemShutdown# PostQuitMessage ExitWindows ExitWindowsEx
    CancelIo CancelIoEx SuspendThread ResumeThread RevertToSelf CoInitialize CoInitializeEx CoUninitialize OleUninitialize
    WSACleanup closesocket SetupDiDestroyDeviceInfoList DeleteObject DeleteDC ReleaseDC GetDC SelectObject
    DestroyWindow DestroyIcon DestroyMenu EndDialog ShowWindow EnableWindow UpdateWindow InvalidateRect SetFocus SetCursor
    GetDlgItem CheckDlgButton CheckRadioButton IsDlgButtonChecked CheckMenuItem EnableMenuItem SetDlgItemInt MoveWindow
    SetWindowPos SetTimer KillTimer GetSystemMetrics SHChangeNotify RefreshPolicy DeregisterEventSource`,
  l: 'strerror _wcserror _tcserror',
  s: `perror _wperror _tperror getenv _wgetenv _tgetenv putenv _putenv _wputenv _tputenv unlink _unlink _wunlink _tunlink
    _wremove _tremove mkdir _mkdir _wmkdir _tmkdir rmdir _rmdir _wrmdir _trmdir popen _popen _wpopen _tpopen _open _wopen _topen
    _stat _wstat _tstat _stat64 _wstat64 _access_s _waccess_s _taccess_s opendir dlopen atoll wcstod strtod _tcstod _wtoll
    GetModuleHandle# FindFirstFile# FindFirstFileEx# RemoveDirectory# SetFileAttributes# GetFileAttributesEx# GetDriveType#
    GetFileVersionInfoSize# GetFileVersionInfo# GetDiskFreeSpace# GetDiskFreeSpaceEx# GetVolumeInformation# GetBinaryType#
    SetDllDirectory# AddDllDirectory AddFontResource# RemoveFontResource# PlaySound# sndPlaySound# RegisterWindowMessage#
    RegisterClipboardFormat# LoadKeyboardLayout# LoadCursorFromFile# CommandLineToArgvW AfxMessageBox
    PathIsRelative# PathIsRoot# PathIsUNC# PathIsURL# PathIsNetworkPath# PathGetArgs# PathGetDriveNumber# PathSkipRoot#
    CLSIDFromProgID UuidFromString# ConvertStringSidToSid# LoadTypeLib LoadTypeLibEx SHParseDisplayName
    SHCreateItemFromParsingName SHGetFileInfo# ExtractIconEx# OpenPrinter# StrToIntEx# SHStrDup#`,
  sw: `GetShortPathName# GetLongPathName# GetEnvironmentVariable# PathUnExpandEnvStrings# SHLoadIndirectString
    _splitpath _wsplitpath _tsplitpath _splitpath_s _wsplitpath_s _tsplitpath_s realpath`,
  's-w': 'GetFullPathName#',
  ss: `_wrename _trename freopen _wfreopen _tfreopen _fsopen _wfsopen _tfsopen CopyFile# CopyFileEx# MoveFile# MoveFileEx#
    FindWindow# PathMatchSpec# PathIsPrefix# CreateProcess# CreateDirectoryEx# OpenSCManager# RegisterEventSource# LookupAccountName#`,
  sss: 'SearchPath#',
  ssss: 'WritePrivateProfileString#',
  ws: 'PathCanonicalize# _fullpath _wfullpath _tfullpath',
  '-s': `GetProcAddress OpenService# ExtractIcon# SHCreateDirectory SHCreateDirectoryEx# InternetOpenUrl# WinHelp# HtmlHelp#
    ExpandEnvironmentStringsForUser# GetModuleHandleEx#`,
  '-ss': 'fopen_s _wfopen_s _tfopen_s CreateProcessAsUser# MessageBoxEx#',
  '--s': 'OpenEvent# OpenMutex# CreateMutex# OpenFileMapping# OpenSemaphore#',
  '---s': 'CreateEvent# CreateSemaphore#',
  '-ssss': 'ShellExecute#',
  w: `GetWindowsDirectory# GetSystemDirectory# GetSystemWindowsDirectory# GetSystemWow64Directory#
    GetComputerName# GetUserName# GetSystemTime GetLocalTime GetSystemTimeAsFileTime GetSystemInfo GetNativeSystemInfo
    CoCreateGuid UuidCreate gethostname getcwd _getcwd _wgetcwd _tgetcwd fgets fgetws _fgetts`,
  '-w': `GetModuleFileName# GetCurrentDirectory# GetTempPath# GetWindowText# GetClassName# SHGetSpecialFolderPath#
    SHGetPathFromIDList# GetComputerNameEx# StringFromGUID2 _itoa _itow _itot _ltoa _ltow _ltot _ultoa _ultow _ultot`,
  '--w': 'LoadString# GetDlgItemText# GetLocaleInfo#',
  '----w': 'SHGetFolderPath#',
  r: 'fwrite',
  '-r': 'WriteFile WriteConsole#',
};

/** These never return. */
export const FINAL_FUNCTIONS: readonly string[] =
  `FatalExit FatalAppExit FatalAppExitA FatalAppExitW FreeLibraryAndExitThread
  RaiseFailFastException _endthread _endthreadex pthread_exit siglongjmp __builtin_unreachable __builtin_trap AtlThrow
  AtlThrowLastWin32 AfxThrowMemoryException AfxThrowUserException AfxThrowInvalidArgException AfxThrowNotSupportedException
  AfxThrowResourceException AfxThrowOleException AfxThrowFileException _com_issue_error _com_raise_error`.split(/\s+/);
