/*
 * Mehrotra's predictor-corrector interior-point method. The variables are each type's capacity and
 * its rise from the step before.
 *
 * An iteration's move is cut short by the first constraint that it meets, so a longer trace would
 * need more of them. Each stretch of the trace therefore moves as far as its own constraints allow.
 */
#include "mix/relaxation.h"

#include "mix/newton.h"

#define TOLERANCE 2e-5
#define IMBALANCE_TOLERANCES 5 /* its estimate is pessimistic */
#define STEP_SHARE 0.95

/* Bounds are widened by this part of a server, so that there is always an interior. */
#define ROOM 1e-3

/* Stretches disturb each other where they meet, so they are long. */
enum { STRETCH_STEPS = 1024 };

/* About 20 are usual. If stretches do not settle, the method starts again without them. */
enum { STRETCH_ITERATIONS = 50, MAX_ITERATIONS = 200 };

/* The constraints of one kind in the stretch that starts at a step. */
struct span {
    size_t first, end;
};

static struct span span_of(const struct method *method, size_t stretch, size_t kind)
{
    size_t width = kind == DEMAND_MET ? 1 : method->types;
    size_t end = min_size(stretch + method->stretch_steps, method->steps);

    return (struct span){.first = kind * method->cells + stretch * width,
                         .end = kind * method->cells + end * width};
}

struct lengths {
    double primal, dual;
};

/* Completes the direction with its duals, and finds how far each part can go and stay positive. */
static struct lengths find_lengths(const struct method *method, size_t stretch)
{
    double primal = 1, dual = 1; /* the inverses of the lengths */

    for (size_t kind = 0; kind < KINDS; kind++) {
        struct span span = span_of(method, stretch, kind);

        for (size_t i = span.first; i < span.end; i++) {
            double slack_move = method->slack_move[i], value = method->dual[i];
            double move = method->target[i] - value - method->weight[i] * slack_move;

            method->dual_move[i] = move;
            primal = max_f64(primal, -slack_move * method->inverse_slack[i]);
            if (-move > dual * value)
                dual = -move / value;
        }
    }
    return (struct lengths){.primal = 1 / primal, .dual = 1 / dual};
}

/* A stretch's part of the duality gap after a step. */
static double gap_after(const struct method *method, size_t stretch, struct lengths lengths)
{
    double sums[RS_LANES] = {0};

    for (size_t kind = 0; kind < KINDS; kind++) {
        for (struct span span = span_of(method, stretch, kind); span.first < span.end;
             span.first += RS_LANES) {
            RS_INDEPENDENT_ITERATIONS
            for (size_t lane = 0; lane < min_size(RS_LANES, span.end - span.first); lane++) {
                size_t i = span.first + lane;

                sums[lane] += (method->slack[i] + lengths.primal * method->slack_move[i]) *
                              (method->dual[i] + lengths.dual * method->dual_move[i]);
            }
        }
    }
    return rs_sum_in_lanes(sums, RS_LANES);
}

static void take_step(const struct method *method, size_t stretch, struct lengths lengths)
{
    for (size_t kind = 0; kind < KINDS; kind++) {
        struct span span = span_of(method, stretch, kind);

        RS_INDEPENDENT_ITERATIONS
        for (size_t i = span.first; i < span.end; i++) {
            method->slack[i] += lengths.primal * method->slack_move[i];
            method->dual[i] += lengths.dual * method->dual_move[i];
        }
    }
}

/*
 * The stretch before went other lengths, so the first rises here make up the difference. The duals
 * are left out of balance, and this returns the most that the bound could lose by that.
 */
static double join_stretches(const struct method *method, size_t stretch, struct lengths before,
                             struct lengths lengths)
{
    double imbalance = 0;

    for (size_t type = 0, cell = stretch * method->types; type < method->types; type++, cell++) {
        size_t earlier = cell - method->types;
        double surplus = (before.primal - lengths.primal) * method->move[earlier];
        double range = method->slack[earlier] + part(method, method->slack, BELOW_UPPER)[earlier];

        part(method, method->slack, surplus > 0 ? RISE_COVERS : RISE_POSITIVE)[cell] +=
            fabs(surplus);
        imbalance += range * fabs((before.dual - lengths.dual) *
                                  part(method, method->dual_move, RISE_COVERS)[cell]);
    }
    return imbalance;
}

/* Sets the targets from how far a step towards products of 0 would get. */
static void predict(const struct method *method)
{
    double progress = 0;

    memset(method->target, 0, method->constraints * sizeof *method->target);
    method->newton->find_direction(method);
    for (size_t stretch = 0; stretch < method->steps; stretch += method->stretch_steps)
        progress += gap_after(method, stretch, find_lengths(method, stretch)) / method->gap;

    double product = progress * progress * progress * method->gap / (double)method->constraints;
    RS_INDEPENDENT_ITERATIONS
    for (size_t i = 0; i < method->constraints; i++)
        method->target[i] =
            (product - method->slack_move[i] * method->dual_move[i]) * method->inverse_slack[i];
}

/* Steps towards the targets. If the arithmetic breaks down, it stops and returns false. */
static bool correct(struct method *method)
{
    struct lengths before = {0};
    double shortest = 1, imbalance = 0;

    method->newton->find_direction(method);
    method->gap = 0;
    for (size_t stretch = 0; stretch < method->steps; stretch += method->stretch_steps) {
        struct lengths lengths = find_lengths(method, stretch);

        lengths.primal *= STEP_SHARE;
        lengths.dual *= STEP_SHARE;
        method->gap += gap_after(method, stretch, lengths);
        if (!isfinite(method->gap))
            return false;
        take_step(method, stretch, lengths);
        imbalance += stretch > 0 ? join_stretches(method, stretch, before, lengths) : 0;
        shortest = min_f64(shortest, lengths.dual);
        before = lengths;
    }
    method->imbalance = (1 - shortest) * method->imbalance + imbalance;
    return true;
}

/* Returns whether it came within the tolerance. */
static bool converge(rs_run *run, struct method *method, size_t stretch_steps, int iterations)
{
    double tolerance = TOLERANCE * (double)method->steps;

    for (int i = 0; i < iterations && rs_run_poll(run); i++) {
        /* If only the imbalance is left, a common step removes it. */
        method->stretch_steps = method->gap > tolerance ? stretch_steps : method->steps;
        method->newton->factorise(method);
        predict(method);
        if (!correct(method))
            return false;
        if (method->gap <= tolerance && method->imbalance <= IMBALANCE_TOLERANCES * tolerance)
            return true;
    }
    return false;
}

struct units {
    double capacity, cost;
};

/* The cost's unit is what the mean demand costs for a step, on the cheapest type. */
static struct units choose_units(const struct mix_table *table)
{
    struct units units = {0};
    double steps = (double)table->steps, dearest = 0;

    for (size_t step = 0; step < table->steps; step++) {
        double cheapest = INFINITY;

        for (size_t type = 0; type < table->types; type++) {
            double price =
                (table->cost[step * table->types + type] + table->power_up_cost[type] / steps) /
                table->capacity[type];

            cheapest = min_f64(cheapest, price);
            dearest = max_f64(dearest, price);
        }
        units.capacity += max_f64(table->demand[step], table->capacity[0] * ROOM) / steps;
        units.cost += cheapest / steps;
    }
    units.cost = max_f64(units.cost, dearest / 100 + 1e-100) * units.capacity;
    return units;
}

/*
 * Starts strictly inside every constraint. The duals need not start feasible, but they grow only
 * slowly, so they are put on the scale of the highest power-up cost.
 */
static void start(const struct mix_table *table, struct units units, struct method *method)
{
    double before[MIX_MAX_TYPES], size[MIX_MAX_TYPES], product = 0;
    size_t cells = method->cells;

    for (size_t type = 0; type < table->types; type++) {
        size[type] = table->capacity[type] / units.capacity;
        before[type] = table->initial[type] * size[type];
        method->power_up_cost[type] =
            max_f64(table->power_up_cost[type] / size[type] / units.cost, 1e-6);
        product = max_f64(product, 0.2 * (1 + method->power_up_cost[type]));
    }
    for (size_t step = 0, first = 0; step < table->steps; step++, first += table->types) {
        double lacking = mix_shortfall(table, step, table->lower + first) / units.capacity,
               room = 0;

        for (size_t type = 0; type < table->types; type++)
            room += (table->upper[first + type] - table->lower[first + type] + ROOM) * size[type];

        double needed = max_f64(lacking / room, 0),
               share = needed + min_f64((1 - needed) / 2, 0.5 / room);
        for (size_t type = 0, cell = first; type < table->types; type++, cell++) {
            double range = (table->upper[cell] - table->lower[cell] + ROOM) * size[type];
            double now = table->lower[cell] * size[type] + share * range,
                   change = now - before[type];

            method->price[cell] = table->cost[cell] / size[type] / units.cost;
            method->slack[cell] = share * range;
            method->slack[BELOW_UPPER * cells + cell] = (1 - share) * range;
            method->slack[RISE_POSITIVE * cells + cell] =
                max_f64(change, 0) + 0.2 / (1 + method->power_up_cost[type]);
            method->slack[RISE_COVERS * cells + cell] =
                max_f64(-change, 0) + 0.2 / (1 + method->power_up_cost[type]);
            before[type] = now;
        }
        method->slack[DEMAND_MET * cells + step] = share * room - lacking;
    }
    for (size_t i = 0; i < method->constraints; i++) {
        method->slack[i] = max_f64(method->slack[i], 1e-14);
        method->dual[i] = product / method->slack[i];
    }
    method->gap = product * (double)method->constraints;
    method->imbalance = 0;
}

static double *allocate(rs_run *run, struct method *method)
{
    double **by_constraint[] = {&method->slack,    &method->dual,   &method->inverse_slack,
                                &method->weight,   &method->target, &method->slack_move,
                                &method->dual_move};
    double **by_cell[] = {&method->price, &method->coupling, &method->rise_share,
                          &method->rise_scale, &method->move};
    size_t constraint_arrays = sizeof by_constraint / sizeof *by_constraint,
           cell_arrays = sizeof by_cell / sizeof *by_cell;
    /* Each array by cell has a row of zeros on both sides. */
    size_t padded = method->cells + 2 * method->types,
           zeroed = constraint_arrays * method->constraints + cell_arrays * padded;
    double *memory = rs_run_alloc(run, zeroed + method->cells * method->types, sizeof *memory),
           *next = memory;

    if (!memory)
        return NULL;
    memset(memory, 0, zeroed * sizeof *memory);
    for (size_t i = 0; i < constraint_arrays; i++, next += method->constraints)
        *by_constraint[i] = next;
    for (size_t i = 0; i < cell_arrays; i++, next += padded)
        *by_cell[i] = next + method->types;
    method->inverses = next;
    return memory;
}

bool relaxation_solve(rs_run *run, const struct mix_table *table, const struct relaxation *result)
{
    size_t cells = table->steps * table->types;
    struct method method = {.newton = RS_KERNELS_FOR(newton, run->kernels->instruction_set),
                            .steps = table->steps,
                            .types = table->types,
                            .cells = cells,
                            .constraints = DEMAND_MET * cells + table->steps};
    struct units units = choose_units(table);
    double *memory = allocate(run, &method);

    if (!memory)
        return false;
    start(table, units, &method);
    if (!converge(run, &method, STRETCH_STEPS, STRETCH_ITERATIONS) && run->status == RS_OK) {
        start(table, units, &method);
        converge(run, &method, method.steps, MAX_ITERATIONS);
    }
    for (size_t cell = 0; cell < cells; cell++)
        result->servers[cell] = fmin(
            table->lower[cell] +
                fmax(method.slack[cell] * units.capacity / table->capacity[cell % table->types], 0),
            table->upper[cell]);
    for (size_t cell = 0; cell < cells; cell++) {
        size_t type = cell % table->types;
        double worth = method.dual[RISE_COVERS * cells + cell] * units.cost *
                       table->capacity[type] / units.capacity;

        result->start_worth[cell] = fmin(fmax(worth, 0), table->power_up_cost[type]);
    }
    for (size_t step = 0; step < table->steps; step++)
        result->worth[step] = fmin(fmax(method.dual[DEMAND_MET * cells + step], 0), 1e9) *
                              units.cost / units.capacity;
    rs_run_free(run, memory);
    return run->status == RS_OK;
}
