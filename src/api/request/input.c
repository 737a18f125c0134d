#include "api/request/input.h"

bool input_load_zone(struct task *task, struct input *input)
{
    const char *name = input->parameters.timezone;

    if (name && !input->zone)
        input->zone = zone_load(task, name);
    return !name || input->zone;
}
