/* Text that several formats share. It lasts as long as the arena. */
#ifndef SCAN_FORMATS_WORDS_H
#define SCAN_FORMATS_WORDS_H

#include "scan/formats/format.h"

/* The text with every byte that is not plain ASCII replaced, for a terminal or a comment. */
const char *printable(struct arena *arena, const char *text);

/* What to do, in a few words. */
const char *describe_change(struct arena *arena, const struct finding *finding);

#endif
