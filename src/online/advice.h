/*
 * Chooses the HPA settings that an operator should use. The best ones in hindsight will not do:
 * they sit at the edge of the target, and often at a utilisation from which a real HPA never rises.
 */
#ifndef RS_ONLINE_ADVICE_H
#define RS_ONLINE_ADVICE_H

#include "online/fleet.h"

/* Sets the backtest's advice. Its policies must have been run. */
bool rs_advise(rs_run *run, const rs_scenario *scenario, const rs_scenario *for_hpas,
               rs_backtest *backtest);

#endif
