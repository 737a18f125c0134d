#ifndef RS_ONLINE_DECISION_H
#define RS_ONLINE_DECISION_H

#include <stdbool.h>
#include <stdint.h>

/* A policy's decision for one step: keep the count as it is, unless it is outside [low, high]. */
typedef struct rs_decision {
    int32_t previous; /* the count in the step before */
    int32_t low, high;
    int32_t floor;          /* the need, raised for what may come within one boot */
    int32_t coming_minimum; /* what must be asked for now, to meet a later min_servers on time */
    int32_t event_floor;    /* the same for a later load factor */
    double expected_work;   /* with a target: the highest within one boot */
    bool lacks_history;     /* the floor is a cautious guess */
    bool fell_back;         /* `adaptive` had to move towards `lazy` */
} rs_decision;

#endif
