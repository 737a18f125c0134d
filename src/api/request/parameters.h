/* A request's parameters, whether they came as JSON fields, in a query or as flags. */
#ifndef API_REQUEST_PARAMETERS_H
#define API_REQUEST_PARAMETERS_H

#include "api/request/settings.h"

enum cost_per { COST_PER_STEP, COST_PER_HOUR };
enum load_type { LOAD_OFFERED, LOAD_SERVED };
enum on_overload { OVERLOAD_ERROR, OVERLOAD_SATURATE };

/* Each parameter is in one group, and an operation takes whole groups. */
enum parameter_group {
    GROUP_TRACE = 1 << 0,
    GROUP_FLEET = 1 << 1,
    GROUP_COST = 1 << 2,
    GROUP_POLICY = 1 << 3,
    GROUP_PRESENT = 1 << 4,
    GROUP_FILE = 1 << 5,
    GROUP_FORMAT = 1 << 6,
    GROUP_ECHO = 1 << 7,
    GROUP_RISK = 1 << 8,
    GROUP_COMPARISON = 1 << 9,
    GROUP_CLOCK = 1 << 10,
    GROUP_PLAN = 1 << 11,
    GROUP_RULES = 1 << 12,
    GROUP_COMMITMENT = 1 << 13,
    GROUP_HEADROOM = 1 << 14,
    GROUP_MIX = 1 << 15,
    GROUP_MEASUREMENT = 1 << 16,
    GROUP_TARGET = 1 << 17,
    GROUP_EVENTS = 1 << 18,
    GROUP_HPA = 1 << 19
};

enum parameter_index {
#define PARAMETER(name, ...) PARAMETER_##name,
#include "api/request/parameters.def"
#undef PARAMETER
    PARAMETER_COUNT
};

/* A set of parameters, with one bit for each. */
typedef uint64_t parameter_set;
#define PARAMETER_BIT(name) ((parameter_set)1 << PARAMETER_##name)

/* These state costs in some other way than by a price an hour. */
#define OWN_COST_PARAMETERS                                                            \
    (PARAMETER_BIT(idle_cost) | PARAMETER_BIT(peak_cost) | PARAMETER_BIT(cost_curve) | \
     PARAMETER_BIT(cost_per) | PARAMETER_BIT(delay_cost))

/* A parameter that was left out holds its default, or zero if it has none. */
struct parameters { /* NOLINT(*Padding): the table's order is for people */
    parameter_set given;
#define PARAMETER(name, kind, ...) SETTING_TYPE_##kind name;
#include "api/request/parameters.def"
#undef PARAMETER
};

#define parameters_has(parameters, name) (((parameters)->given & PARAMETER_BIT(name)) != 0)

/* The name of the choice that a parameter holds. */
#define parameters_choice(parameters, name) \
    (parameter_table[PARAMETER_##name].choices.names[(parameters)->name])

extern const struct setting parameter_table[];

/* The parameters that an operation takes. */
struct parameter_scope {
    unsigned groups;
    parameter_set required;
};

struct parameters parameters_default(void);

bool parameters_read_arguments(struct task *task, struct parameter_scope scope,
                               const struct argument *arguments, size_t count,
                               struct parameters *parameters);

/* The parameter with this name, or NULL. It records no fault. */
const struct setting *parameter_named(struct text name);

static inline parameter_set parameter_bit(const struct setting *setting)
{
    return (parameter_set)1 << (setting - parameter_table);
}

/* Reads one JSON member, unless an argument has already given that parameter. */
bool parameters_read_member(struct task *task, struct parameter_scope scope,
                            const struct document *document, const char *name, const json_t *value,
                            struct parameters *parameters);

/* Checks that the required parameters are there, and that no two conflict. */
bool parameters_check(struct task *task, struct parameter_scope scope,
                      const struct parameters *parameters, bool knows_step);

/* The first parameter in a set that is not empty. */
const struct setting *parameter_set_first(parameter_set set);

#endif
