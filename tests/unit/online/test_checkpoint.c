/* A recommendation from a checkpoint must be the one that a replay of the whole history gives. */
#include <stdlib.h>

#include "cases.h"
#include "replays.h"
#include "suite.h"

/* Steps of ten minutes, so the history grows past a week. */
enum { STEPS = 1200, STEPS_AHEAD = 20, STEPS_A_DAY = 144, OPEN_STEPS = 4 };

struct world {
    double *load;
    double ready[STEPS], factors[STEPS + STEPS_AHEAD], minimums[STEPS + STEPS_AHEAD];
    bool ignored[STEPS + STEPS_AHEAD];
    rs_problem problem;
    rs_history history;
    rs_events events;
    rs_query query;
};

static bool grow(rs_checkpoint *checkpoint, size_t size)
{
    free(checkpoint->bytes);
    checkpoint->bytes = malloc(size);
    checkpoint->capacity = size;
    return true;
}

static void draw_events(uint64_t *random, struct world *world)
{
    int ignored_until = random_chance(random, 0.5) ? 9 : 0;

    for (int step = 0; step < STEPS + STEPS_AHEAD; step++) {
        world->factors[step] = step % 200 > 170 ? 2.5 : 1;
        world->ignored[step] = step < ignored_until || step % 310 > 280;
        world->minimums[step] = step % 90 > 80 ? 45 : 0;
    }
    world->events = (rs_events){.load_factors = world->factors,
                                .teaches_nothing = world->ignored,
                                .steps_ahead = STEPS_AHEAD,
                                .max_servers = world->problem.max_servers};
    world->problem.min_servers.values = world->minimums;
    world->query.events = &world->events;
    world->query.steps_known_ahead = STEPS_AHEAD;
}

static void draw_world(uint64_t *random, struct world *world)
{
    static const double boots[] = {0, 100, 1500, 9000};
    rs_problem *problem = &world->problem;

    world->load = case_daily_load(*random, STEPS, STEPS_A_DAY, 80);
    *problem = flat_problem(world->load, STEPS, random_int(random, 0, 12));
    problem->max_servers.value = random_chance(random, 0.3) ? 60 : 1000;
    problem->peak_cost = random_chance(random, 0.3) ? 3 : 1;
    problem->cost_exponent = 2;
    problem->rules.scale_down_delay_steps = random_chance(random, 0.3) ? 40 : 0;
    problem->rules.max_scale_up = random_chance(random, 0.3) ? 6 : RS_MAX_SERVERS;
    world->query =
        (rs_query){.policy = random_chance(random, 0.2) ? RS_LAZY : RS_ADAPTIVE,
                   .timing = {.step_seconds = 600, .boot_seconds = RANDOM_PICK(random, boots)},
                   .current_servers = -1,
                   .lag_steps = (size_t)random_int(random, 0, 6),
                   .open_steps = OPEN_STEPS,
                   .earlier_servers = {-1, -1}};
    if (world->query.policy == RS_ADAPTIVE && random_chance(random, 0.7))
        world->query.max_unserved = 0.01;
    for (int step = 0; step < STEPS; step++)
        world->ready[step] = ceil(world->load[step] * random_between(random, 1, 1.3));
    world->history = (rs_history){.ready_servers = world->ready, .lag_steps = 2};
    world->query.served = random_chance(random, 0.5) ? &world->history : NULL;
    if (random_chance(random, 0.5))
        draw_events(random, world);
}

static rs_recommendation recommend_at(struct world *world, size_t steps, rs_checkpoint *checkpoint)
{
    rs_run run = rs_run_begin(NULL);
    rs_recommendation result;

    world->problem.steps = steps;
    world->query.checkpoint = checkpoint;
    require(rs_recommend(&run, &world->problem, &world->query, &result), "%s", run.error.message);
    return result;
}

static bool are_same(rs_recommendation a, rs_recommendation b)
{
    return a.servers == b.servers && a.previous == b.previous && a.reason == b.reason &&
           a.expected_load == b.expected_load && a.ceiling == b.ceiling &&
           a.is_saturated == b.is_saturated && a.unserved.total == b.unserved.total &&
           a.unserved.over_fleet == b.unserved.over_fleet &&
           a.unserved.unforeseeable == b.unserved.unforeseeable;
}

START_TEST(a_checkpoint_saves_work_and_changes_no_answer)
{
    static struct world world;
    uint64_t random = (uint64_t)_i + 1;
    rs_checkpoint checkpoint = {.grow = grow};
    int polls = 0, short_replays = 0;

    draw_world(&random, &world);
    for (int steps = 1; steps <= STEPS; steps += random_int(&random, 0, 70)) {
        int late = random_int(&random, 0, steps - 1);

        /* The open steps change at every poll, and now and then a sample comes much later. */
        world.load[max_i32(steps - random_int(&random, 1, OPEN_STEPS), 0)] *= 1.01;
        if (random_chance(&random, 0.1))
            world.load[late] += 30;
        if (random_chance(&random, 0.05))
            world.ready[late] = NAN;
        require(are_same(recommend_at(&world, (size_t)steps, &checkpoint),
                         recommend_at(&world, (size_t)steps, NULL)),
                "at %d steps", steps);
        polls += steps > STEPS / 4;
        short_replays += steps > STEPS / 4 && checkpoint.replayed_steps < 120;
    }
    ck_assert_int_gt(short_replays, polls / 2);
    free(checkpoint.bytes);
    free(world.load);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_checkpoint_saves_work_and_changes_no_answer, 0, 40);
}
