/*
 * How a test steers `rightsize_controlled`, which is the real program linked with controls.c.
 * Its clock moves only when the test says so, and chosen requests wait at a gate in place of
 * being slow. The two processes share this struct through the file that CONTROLS_VARIABLE names.
 */
#ifndef TESTS_CONTROLS_H
#define TESTS_CONTROLS_H

#include <stdatomic.h>
#include <stdint.h>

#define CONTROLS_VARIABLE "RIGHTSIZE_TEST_CONTROLS"

/* A schedule with this power_up_cost waits until the gate opens, or until it is cancelled. */
#define HELD_POWER_UP_COST 777

struct controls {
    _Atomic int64_t elapsed_us;
    _Atomic int64_t start_time; /* seconds since 1970 */
    _Atomic int64_t gate_open;
    _Atomic int64_t held; /* workers now waiting at the gate */
};

/* The schedule for this power_up_cost loses a server in its last step, as if by a fault of ours. */
#define CORRUPTED_POWER_UP_COST 778

#endif
