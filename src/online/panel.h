/*
 * A panel of simple rules for how many servers are worth keeping. Each runs a fleet of its own on
 * paper, and those whose fleets have lately cost least get the most say.
 */
#ifndef RS_ONLINE_PANEL_H
#define RS_ONLINE_PANEL_H

#include "online/lazy.h"
#include "online/season.h"

enum {
    RS_RULES = RS_FLEETS,
    RS_LEVEL_TRACKS = 4,    /* averages of the ideal count, from short to long */
    RS_TRACKS_A_SEASON = 2, /* averages of its distance from the usual count */
    RS_TRACKS = RS_LEVEL_TRACKS + RS_SEASONS * RS_TRACKS_A_SEASON
};

typedef struct rs_panel {
    const rs_model *model;
    const rs_kernels *kernels;
    const rs_season *seasons;
    double memory; /* the share of a record that outlasts a step */

    double mean_rate[RS_TRACKS], spread_rate[RS_TRACKS];
    double mean[RS_TRACKS], spread[RS_TRACKS];

    double servers[RS_RULES], record[RS_RULES], weight[RS_RULES];
} rs_panel;

/* Steps of idling that cost one power-up, at the first step's price. */
double rs_break_even_steps(const rs_model *model);

void rs_panel_begin(rs_panel *panel, const rs_run *run, const rs_model *model,
                    const rs_season seasons[RS_SEASONS]);

/* Takes the steps in order. Returns the most servers worth keeping, at least bounds.low. */
int32_t rs_panel_advance(rs_panel *panel, size_t step, rs_bounds bounds);

#endif
