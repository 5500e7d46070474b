#include "watch.h"

struct hive { const WCHAR *path; HKEY key; };

void CloseAll(WATCHES *all)
{
    for (unsigned i = 1; i < all->count; ++i)
        if (all->items[i].key)
            RegCloseKey(all->items[i].key);
}

void CloseThree(struct hive *hives)
{
    RegCloseKey(hives[0].key);
    RegCloseKey(hives[1].key);
    RegCloseKey(hives[2].key);
    RegCloseKey(hives[1].key); // expect: no-closed-key
}

void CloseTable(struct hive *hive)
{
    for (; hive->path; hive++)
        RegCloseKey(hive->key);
}

void OpenPair(HKEY root)
{
    struct hive pair[2];
    for (int i = 0; i < 2; i++)
        if (RegOpenKeyExW(root, L"Pair", 0, KEY_READ, &pair[i].key))
            pair[i].key = NULL;
    for (int i = 0; i < 2; i++)
        if (pair[i].key)
            RegCloseKey(pair[i].key);
}
