/* xorshift128 */
static uint32_t s[4] = { 123456789UL, 362436069UL,
    0x1f123bb5, 88675123 };
