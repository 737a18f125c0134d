#include "plan/unusual.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A date is unusual if it is off by this many times the usual change from one week to the next. */
#define UNUSUAL_CHANGES 6.0

/* But a smaller ratio is never unusual, and a larger one always is. */
#define LEAST_RATIO 1.15
#define SURE_RATIO 2.0

/* This share of the mean load is added to both sides of a ratio, so that a nearly empty day is no
 * news. */
#define DAMPING 0.1

enum {
    WEEKS_AROUND = 3,
    WEEKS_TO_BE_USUAL = 2, /* other weeks that are like it make a date the new normal */
    LONGEST_GAP = 2,       /* in a stretch, as a weekend that is always quiet makes */
    DAYS_TO_SET_ASIDE = 3, /* fewer are outvoted when the outlook is learnt */
    DAYS_TO_BE_OVER = 3
};

struct date {
    size_t first, end;                   /* its slots */
    double load;                         /* a slot's mean, damped */
    double log_ratios[2 * WEEKS_AROUND]; /* of other weeks over this one */
    size_t ratio_count;
    double nearest_change; /* to the week before or after, or infinity */
    double log_shortfall;  /* the usual over this one, or 0 if it is not unusual */
};

struct survey {
    const struct calendar *calendar;
    size_t slot_count, date_count;
    int64_t first_date;
    double damping;
    struct date dates[MAX_CALENDAR_DAYS + 1];
    bool is_unusual[MAX_CALENDAR_DAYS * MAX_SLOTS_A_DAY];
};

static int lowest_first(const void *a, const void *b)
{
    double first = *(const double *)a, second = *(const double *)b;

    return (first > second) - (first < second);
}

/* Of two middle values it takes the higher, so that a doubt is settled for more load. */
static double upper_median(double *values, size_t count)
{
    qsort(values, count, sizeof *values, lowest_first);
    return values[count / 2];
}

static void list_dates(struct survey *survey)
{
    const struct calendar *calendar = survey->calendar;
    double load = 0, weight = 0;

    survey->date_count = 0;
    for (size_t slot = 0; slot < survey->slot_count; slot++) {
        int64_t middle = (calendar->first_slot + (int64_t)slot) * calendar->slot_ms +
                         calendar->phase_ms + calendar->slot_ms / 2;
        int64_t date = floor_divide(middle, DAY_MS);

        survey->first_date = slot == 0 ? date : survey->first_date;
        if ((size_t)(date - survey->first_date) == survey->date_count)
            survey->dates[survey->date_count++] =
                (struct date){.first = slot, .nearest_change = INFINITY};
        survey->dates[survey->date_count - 1].end = slot + 1;
        load += calendar->slots[slot].weight * calendar->slots[slot].mean;
        weight += calendar->slots[slot].weight;
    }
    survey->damping = DAMPING * load / max_f64(weight, 1) + RS_TINY;
}

/* Two dates are compared on the slots that both have, if those are at least half a day. */
static void compare(const struct survey *survey, struct date *date, int weeks)
{
    const struct slot *slots = survey->calendar->slots;
    size_t slots_a_day = survey->calendar->slots_a_day;
    double own = 0, other = 0, weight = 0;

    for (size_t slot = date->first; slot < date->end; slot++) {
        size_t like = slot + (size_t)weeks * DAYS_A_WEEK * slots_a_day; /* wraps if too early */

        if (like >= survey->slot_count || slots[slot].weight == 0 || slots[like].weight == 0)
            continue;
        own += slots[slot].mean + survey->damping;
        other += slots[like].mean + survey->damping;
        weight++;
    }
    if (2 * weight < (double)slots_a_day)
        return;
    date->load = own / weight;
    date->log_ratios[date->ratio_count++] = log(other / own);
    if (abs(weeks) == 1)
        date->nearest_change = min_f64(date->nearest_change, fabs(log(other / own)));
}

static double find_threshold(const struct survey *survey)
{
    double changes[MAX_CALENDAR_DAYS + 1] = {0};
    size_t count = 0;

    for (size_t i = 0; i < survey->date_count; i++)
        if (isfinite(survey->dates[i].nearest_change))
            changes[count++] = survey->dates[i].nearest_change;
    return clamp_f64(UNUSUAL_CHANGES * upper_median(changes, count), log(LEAST_RATIO),
                     log(SURE_RATIO));
}

/* A date whose load factor the operator has given is as they say. */
static bool is_declared(const struct survey *survey, size_t index)
{
    const struct history *history = &survey->calendar->history;
    int64_t midnight = (survey->first_date + (int64_t)index) * DAY_MS;
    struct period day = {zone_first_moment(history->zone, midnight),
                         zone_first_moment(history->zone, midnight + DAY_MS)};

    return events_during(events_dated(history->events), day).has_factor;
}

static void judge(struct survey *survey, size_t index, double threshold)
{
    struct date *date = &survey->dates[index];
    double with_itself[2 * WEEKS_AROUND + 1] = {0};
    size_t alike = 0;

    memcpy(with_itself, date->log_ratios, date->ratio_count * sizeof *with_itself);

    double shortfall = upper_median(with_itself, date->ratio_count + 1);

    for (size_t i = 0; i < date->ratio_count; i++)
        alike += fabs(date->log_ratios[i]) < fabs(shortfall) / 2;
    if (fabs(shortfall) <= threshold || alike >= WEEKS_TO_BE_USUAL || is_declared(survey, index))
        return;
    date->log_shortfall = shortfall;
    memset(survey->is_unusual + date->first, true, date->end - date->first);
}

/* Takes the stretch that starts at an unusual date, and returns the index of its last. */
static size_t take_stretch(const struct survey *survey, size_t first,
                           struct unusual_stretch *stretch)
{
    bool is_quiet = survey->dates[first].log_shortfall > 0;
    size_t last = first, count = 0, later = 0;

    *stretch = (struct unusual_stretch){.first_date = survey->first_date + (int64_t)first};
    for (size_t i = first; i < survey->date_count && i <= last + LONGEST_GAP + 1; i++) {
        const struct date *date = &survey->dates[i];

        if (date->log_shortfall == 0)
            continue;
        if ((date->log_shortfall > 0) != is_quiet)
            break;
        last = i;
        count++;
        stretch->load += max_f64(date->load - survey->damping, 0);
        stretch->usual_load += max_f64(date->load * exp(date->log_shortfall) - survey->damping, 0);
    }
    for (size_t i = last + 1; i < survey->date_count; i++)
        later += survey->dates[i].ratio_count > 0;
    stretch->last_date = survey->first_date + (int64_t)last;
    stretch->may_go_on = later < DAYS_TO_BE_OVER;

    /* Where it cannot be told whether a change lasts, a rise is followed and a fall is not. */
    stretch->is_set_aside = count >= DAYS_TO_SET_ASIDE && (is_quiet || !stretch->may_go_on);
    return last;
}

/* The nearest slot that teaches and is usual, a whole number of strides back, or else forward. */
static const struct slot *find_like(const struct survey *survey, size_t slot, size_t stride)
{
    const struct slot *slots = survey->calendar->slots;

    for (size_t like = slot - stride; like < slot; like -= stride)
        if (slots[like].weight > 0 && !survey->is_unusual[like])
            return &slots[like];
    for (size_t like = slot + stride; like < survey->slot_count; like += stride)
        if (slots[like].weight > 0 && !survey->is_unusual[like])
            return &slots[like];
    return NULL;
}

static void replace_slot(const struct survey *survey, size_t slot, struct slot *learnt)
{
    size_t day = survey->calendar->slots_a_day, strides[] = {DAYS_A_WEEK * day, day, 1};
    const struct slot *like = NULL;
    double price = learnt->price;

    for (size_t i = 0; !like && i < ARRAY_LENGTH(strides); i++)
        like = find_like(survey, slot, strides[i]);
    if (like)
        *learnt = *like;
    learnt->price = price;
    learnt->weight = 0;
}

void unusual_days_find(const struct calendar *calendar, size_t days, struct unusual_days *found,
                       struct slot *learnt)
{
    struct survey survey = {.calendar = calendar, .slot_count = days * calendar->slots_a_day};

    list_dates(&survey);
    for (size_t i = 0; i < survey.date_count; i++)
        for (int weeks = -WEEKS_AROUND; weeks <= WEEKS_AROUND; weeks++)
            if (weeks != 0)
                compare(&survey, &survey.dates[i], weeks);

    double threshold = find_threshold(&survey);

    for (size_t i = 0; i < survey.date_count; i++)
        judge(&survey, i, threshold);
    memcpy(learnt, calendar->slots, survey.slot_count * sizeof *learnt);
    found->count = 0;
    for (size_t i = 0; i < survey.date_count; i++) {
        if (survey.dates[i].log_shortfall == 0)
            continue;

        struct unusual_stretch *stretch = &found->stretches[found->count++];
        size_t slot = survey.dates[i].first;

        i = take_stretch(&survey, i, stretch);
        for (size_t end = stretch->may_go_on ? survey.slot_count : survey.dates[i].end;
             stretch->is_set_aside && slot < end; slot++)
            learnt[slot].weight = 0;
    }
    for (size_t slot = 0; slot < survey.slot_count; slot++)
        if (learnt[slot].weight == 0)
            replace_slot(&survey, slot, &learnt[slot]);
}
