/* A YAML document for each change: an HPA, or the ScaledObject that owns one. */
#ifndef SCAN_FORMATS_PATCHES_H
#define SCAN_FORMATS_PATCHES_H

#include "scan/formats/format.h"

/* The finding must have a change. */
void write_patch(struct buffer *out, const struct finding *finding);

#endif
