using namespace Microsoft::Win32;

void ReadOnly()
{
    RegistryKey^ key = Registry::CurrentUser->OpenSubKey("Software\\Ferry");
    if (key != nullptr) key->DeleteValue("Route", false); // expect: require-access-rights
}

void Writable(String^ route)
{
    RegistryKey^ key;
    key = Microsoft::Win32::Registry::CurrentUser->OpenSubKey("Software\\Ferry", true);
    if (key == nullptr) key = Registry::CurrentUser->CreateSubKey("Software\\Ferry");
    key->SetValue("Route", route, RegistryValueKind::String);
    delete key;
}

Object^ Closed()
{
    auto key = Registry::CurrentUser->CreateSubKey("Software\\Ferry");
    key->Close();
    return key->GetValue("Route"); // expect: no-closed-key
}
