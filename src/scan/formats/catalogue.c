#include "scan/formats/catalogue.h"

const struct report_format *report_format_find(struct task *task, const char *name)
{
    static const struct report_format *const all[] = {&report_text,    &report_json,  &report_csv,
                                                      &report_patches, &report_pools, NULL};

    for (size_t i = 0; all[i]; i++)
        if (strcmp(all[i]->name, name) == 0)
            return all[i];
    fault_set(&task->fault, FAULT_INVALID_PARAMETER, IN_FIELD("format"),
              "format is '%.40s': it must be text, json, csv, patches or pools", name);
    return NULL;
}
