/* Lays events over a trace's steps, for the live policies. */
#ifndef API_OPERATIONS_LIVE_EVENTS_H
#define API_OPERATIONS_LIVE_EVENTS_H

#include "api/operations/answer.h"

struct live_events {
    const rs_events *events;  /* NULL if there are none */
    size_t steps_known_ahead; /* of the problem's min_servers */
};

/* Call it after answer_prepare. It adds the events' bounds to the answer's problem. */
bool live_events_lay_out(struct answer *answer, struct live_events *live);

/* The load without its dated events. Weekly ones stay in it, because they will come again. */
const double *live_events_usual_load(const struct answer *answer);

#endif
