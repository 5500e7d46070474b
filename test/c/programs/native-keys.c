#include <ntddk.h>

NTSTATUS read_depth(HANDLE parent, ULONG *depth)
{
    UNICODE_STRING name;
    OBJECT_ATTRIBUTES path;
    HANDLE key;
    ULONG needed;
    PKEY_VALUE_PARTIAL_INFORMATION value;
    RtlInitUnicodeString(&name, L"Parameters");
    InitializeObjectAttributes(&path, &name, OBJ_KERNEL_HANDLE, parent, NULL);
    NTSTATUS status = ZwOpenKey(&key, KEY_READ, &path);
    if (!NT_SUCCESS(status)) return status;
    RtlInitUnicodeString(&name, L"Depth");
    status = ZwQueryValueKey(key, &name, KeyValuePartialInformation, NULL, 0, &needed);
    if (status == STATUS_BUFFER_TOO_SMALL || status == 0x80000005) {
        value = ExAllocatePoolWithTag(PagedPool, needed, 'tpeD');
        status = ZwQueryValueKey(key, &name, KeyValuePartialInformation, value, needed, &needed);
        if (status >= 0) *depth = *(ULONG *)value->Data;
    }
    ZwClose(key);
    return status;
}

NTSTATUS under_a_closed_key(OBJECT_ATTRIBUTES *top, UNICODE_STRING *name, HANDLE *result)
{
    OBJECT_ATTRIBUTES path;
    HANDLE key;
    if (ZwOpenKey(&key, KEY_READ, top) < 0) return STATUS_UNSUCCESSFUL;
    InitializeObjectAttributes(&path, name, 0, key, NULL);
    ZwClose(key);
    return ZwOpenKey(result, KEY_READ, &path); // expect: no-closed-key
}

ULONG count_children(OBJECT_ATTRIBUTES *path)
{
    HANDLE key;
    UCHAR entry[600];
    ULONG count = 0, needed;
    if (!NT_SUCCESS(NtOpenKey(&key, KEY_READ, path))) return 0; // expect: no-leaked-key
    while (NtEnumerateKey(key, count, KeyBasicInformation, entry, sizeof entry, &needed) != STATUS_NO_MORE_ENTRIES) {
        if (count++ == 100) return count;
    }
    CloseHandle(key);
    return count;
}

NTSTATUS store(OBJECT_ATTRIBUTES *path, UNICODE_STRING *name, ULONG depth, BOOLEAN in_kernel)
{
    HANDLE key;
    NTSTATUS status = in_kernel ? ZwOpenKey(&key, KEY_READ, path) : STATUS_UNSUCCESSFUL;
    if (NT_SUCCESS(status)) {
        status = ZwSetValueKey(key, name, 0, REG_DWORD, &depth, 2); // expect: no-value-mismatch
        ZwClose(key);
    }
    if (NtOpenKey(&key, KEY_READ, path)) return status;
    status = NtSetValueKey(key, name, 0, REG_DWORD, &depth, sizeof depth); // expect: require-access-rights
    NtClose(key);
    return status;
}

static NTSTATUS open_by_name(HANDLE *key, OBJECT_ATTRIBUTES *path)
{
    return path->Length ? NtOpenKey(key, DELETE, path) : STATUS_NAME_TOO_LONG;
}

void one_after_another(OBJECT_ATTRIBUTES *first, OBJECT_ATTRIBUTES *second)
{
    HANDLE key;
    if (NT_SUCCESS(open_by_name(&key, first))) NtClose(key);
    if (NT_SUCCESS(open_by_name(&key, second))) NtClose(key);
}

void closed_by_a_macro_on_failure(OBJECT_ATTRIBUTES *path)
{
    HANDLE key;
    if (ZwOpenKey(&key, KEY_READ, path)) return;
    NTSTATUS status = ZwFlushKey(key);
    IF_FAILED_ACTION_JUMP(status, ZwClose(key), done);
    ZwClose(key);
done:
    return;
}
