#include "online/panel.h"

/* Times are in break-even times, so that one set of figures serves any step and any cost. */
static const double level_memory[RS_LEVEL_TRACKS] = {0.25, 1, 4, 16};
static const double season_memory[RS_TRACKS_A_SEASON] = {0.25, 2};
#define SPREAD_MEMORY 8.0
#define RECORD_MEMORY 200.0

/* A rule keeps a track's mean plus so many of its mean deviations. */
enum { LEVEL_MARGINS = 4, SEASON_MARGINS = 3 };
static const double level_margin[LEVEL_MARGINS] = {0.5, 1.25, 2, 2.75};
static const double season_margin[SEASON_MARGINS] = {0, 0.75, 1.5};

/* Each rank has this share of the say of the one above. */
#define RANK_DISCOUNT 0.6
enum { STEPS_BETWEEN_RANKINGS = 16, LONGEST_BREAK_EVEN = 10000 };

double rs_break_even_steps(const rs_model *model)
{
    const rs_curve *curve = &model->curve;
    double idle = fabs(rs_at(model->price, 0)) *
                  (curve->shape == RS_TABLE ? curve->intercept[0] : curve->idle);

    if (model->power_up_cost >= idle * LONGEST_BREAK_EVEN)
        return LONGEST_BREAK_EVEN;
    return rs_max(model->power_up_cost / idle, 1);
}

void rs_panel_begin(rs_panel *panel, const rs_run *run, const rs_model *model,
                    const rs_season seasons[RS_SEASONS])
{
    double break_even = rs_break_even_steps(model);

    *panel = (rs_panel){model, run->kernels, seasons, 1 - 1 / (RECORD_MEMORY * break_even)};
    for (size_t track = 0; track < RS_TRACKS; track++) {
        double memory = track < RS_LEVEL_TRACKS ? level_memory[track]
                                                : season_memory[track % RS_TRACKS_A_SEASON];
        panel->mean_rate[track] = 1 / (1 + memory * break_even);
        panel->spread_rate[track] = 1 / (1 + rs_max(memory, SPREAD_MEMORY) * break_even);
    }
    for (size_t rule = 0; rule < RS_RULES; rule++)
        panel->servers[rule] = model->initial_servers;
}

RS_INLINE void follow(rs_panel *panel, size_t first, size_t tracks, size_t earlier_samples,
                      double sample)
{
    double plain = rs_learning_rate(0, earlier_samples);

    /* The tiny term keeps a long quiet spell out of slow subnormal numbers. */
    for (size_t track = first; track < first + tracks; track++) {
        double *mean = &panel->mean[track], *spread = &panel->spread[track];
        *mean += rs_max(panel->mean_rate[track], plain) * (sample + 1e-30 - *mean);
        *spread +=
            rs_max(panel->spread_rate[track], plain) * (fabs(sample - *mean) + 1e-30 - *spread);
    }
}

static void apply_rules(rs_panel *panel, size_t step, rs_bounds bounds, double *keep)
{
    size_t track = 0;

    *keep++ = bounds.high; /* lazy */
    *keep++ = (bounds.high + bounds.low) / 2.0;
    *keep++ = 0;
    *keep++ = rs_model_most(panel->model, step);

    follow(panel, 0, RS_LEVEL_TRACKS, step, bounds.ideal);
    for (; track < RS_LEVEL_TRACKS; track++)
        for (size_t i = 0; i < LEVEL_MARGINS; i++)
            *keep++ = panel->mean[track] + level_margin[i] * panel->spread[track];

    for (const rs_season *season = panel->seasons; season < panel->seasons + RS_SEASONS; season++) {
        bool known = step >= season->period;

        if (known)
            follow(panel, track, RS_TRACKS_A_SEASON, step - season->period,
                   bounds.ideal - season->usual[step]);
        for (size_t end = track + RS_TRACKS_A_SEASON; track < end; track++)
            for (size_t i = 0; i < SEASON_MARGINS; i++)
                *keep++ = known ? season->ahead[step] + panel->mean[track] +
                                      season_margin[i] * panel->spread[track]
                                : bounds.high;
    }
}

_Static_assert(RS_RULES == 4 + RS_LEVEL_TRACKS * LEVEL_MARGINS +
                               RS_SEASONS * RS_TRACKS_A_SEASON * SEASON_MARGINS,
               "apply_rules fills every rule");

static void rank_rules(rs_panel *panel)
{
    double standing[RS_RULES], say[RS_RULES], total = 0;
    int32_t rank[RS_RULES];

    /* Running servers are power-ups already paid for, and count in a rule's favour. */
    for (size_t rule = 0; rule < RS_RULES; rule++) {
        standing[rule] = panel->record[rule] - panel->model->power_up_cost * panel->servers[rule];
        say[rule] = rule > 0 ? say[rule - 1] * RANK_DISCOUNT : 1;
        panel->record[rule] += 1e-200; /* never subnormal */
    }
    panel->kernels->rank(standing, rank);
    for (size_t rule = 0; rule < RS_RULES; rule++)
        total += say[rank[rule]];
    for (size_t rule = 0; rule < RS_RULES; rule++)
        panel->weight[rule] = say[rank[rule]] / total;
}

int32_t rs_panel_advance(rs_panel *panel, size_t step, rs_bounds bounds)
{
    const rs_model *model = panel->model;
    double keep[RS_RULES];
    rs_fleets fleets = {
        .work = rs_model_work(model, step),
        .price = rs_at(model->price, step),
        .power_up_cost = model->power_up_cost,
        .fewest = bounds.low,
        .most = rs_model_most(model, step),
        .memory = panel->memory,
        .keep = keep,
        .weight = panel->weight,
        .servers = panel->servers,
        .record = panel->record,
    };

    if (step % STEPS_BETWEEN_RANKINGS == 0)
        rank_rules(panel);
    apply_rules(panel, step, bounds, keep);
    return (int32_t)(panel->kernels->run_fleets(&model->curve, &fleets) + 0.5);
}
