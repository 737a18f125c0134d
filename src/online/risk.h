/*
 * Finds the fewest servers to request now, so that at most a target share of load goes unserved.
 *
 * It records the load that each fleet of margins.h drops, and gives that load one price: the lowest
 * at which the fleets that would have been cheapest, counting that price, meet the target. Their
 * counts are averaged. The target itself is adjusted by what the real fleet has dropped.
 */
#ifndef RS_ONLINE_RISK_H
#define RS_ONLINE_RISK_H

#include "online/fleet.h"
#include "online/margins.h"

/* Set max_unserved, and zero the rest. */
typedef struct rs_risk {
    _Alignas(RS_CACHE_LINE) rs_margin_table unserved; /* so far, with older steps fading */
    double max_unserved;

    /* The results of the last step. */
    bool lacks_history;
    double unforeseeable; /* the share of recent load that came in rises past the cap */

    double unforeseeable_work;
    int price_level;
    rs_margin_choice choice;
} rs_risk;

/*
 * Call it each time that the margins have advanced. `fleet` is the real fleet, up to the start of
 * the present step. Returns a number of servers that is not yet rounded.
 */
double rs_risk_advance(rs_risk *risk, const rs_margins *margins, const rs_fleet *fleet);

#endif
