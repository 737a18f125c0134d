/* What a workload's past shows besides waste. Each function adds its warnings to the finding. */
#ifndef SCAN_SYMPTOMS_H
#define SCAN_SYMPTOMS_H

#include "scan/past.h"

struct symptoms {
    bool is_short;        /* of servers */
    bool is_at_maximum;   /* its HPA wanted more than it may have */
    bool outgrew_request; /* so its pods' capacity is not known */
};

struct symptoms symptoms_find(struct arena *arena, const struct past *past,
                              struct finding *finding);

/* The finding must have its advice. */
void symptoms_check_memory(struct arena *arena, const struct cluster *cluster,
                           const struct workload *workload, struct finding *finding);

#endif
