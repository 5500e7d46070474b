int elsewhere(void)
{
    if (a b c) {
        return = ;
}

int still_analysed(void)
{
    HKEY key;
    return RegOpenKeyA(HKEY_USERS, "A", &key); // expect: no-leaked-key
}

static void broken_helper(HKEY key) { key = = 1; }

int broken(void) // expect: no-unanalyzed-code
{
    HKEY key;
    int x = (1 + ;
    return RegOpenKeyA(HKEY_USERS, "A", &key);
}

void calls_a_broken_helper(void)
{
    HKEY key;
    if (RegOpenKeyA(HKEY_USERS, "A", &key) == 0)
        broken_helper(key);
}
