/* What replies for Kubernetes share. */
#ifndef API_FORMATS_KUBERNETES_H
#define API_FORMATS_KUBERNETES_H

#include "base/buffer.h"
#include "online/online.h"

/* Whether Kubernetes takes this as the name of a Deployment or an HPA. */
bool kubernetes_accepts_name(const char *name, size_t longest);

enum { KUBERNETES_LONGEST_NAME = 253 };

/* Writes the members of an HPA's `spec` that hold these settings, as YAML indented by two. */
void kubernetes_write_hpa_spec(struct buffer *out, rs_hpa_settings settings,
                               const rs_hpa_limits *limits);

#endif
