export module settings;
import std;

export namespace acme {
bool isInstalled() {
  HKEY key;
  return RegOpenKeyExW(HKEY_LOCAL_MACHINE, L"Software\\Acme", 0, KEY_READ, &key) == 0; // expect: no-leaked-key
}
}

export {
bool hasProfile() {
  HKEY key;
  return RegOpenKeyExW(HKEY_CURRENT_USER, L"Software\\Acme", 0, KEY_READ, &key) == 0; // expect: no-leaked-key
}
}
