#include "note.h"

void EndLine(CRegKey &key, Note &note)
{
    ULONG length = note.capacity;
    if (key.QueryStringValue(L"Text", note.text, &length) == ERROR_SUCCESS && length > 0)
        note.text[length - 1] = L'\n';
}

void EndLineInBytes(CRegKey &key)
{
    BYTE text[200];
    ULONG length = 100;
    if (key.QueryStringValue(L"Text", (LPWSTR)text, &length) == ERROR_SUCCESS && length > 0) // expect: no-wrong-size
        text[length - 1] = '\n';
}
