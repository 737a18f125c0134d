#include "scan/formats/catalogue.h"

const struct report_format *const report_formats[] = {&report_text,    &report_json,  &report_csv,
                                                      &report_patches, &report_pools, NULL};

const struct report_format *report_format_find(struct task *task, const char *name)
{
    for (size_t i = 0; report_formats[i]; i++)
        if (strcmp(report_formats[i]->name, name) == 0)
            return report_formats[i];
    fault_set(&task->fault, FAULT_INVALID_PARAMETER, IN_FIELD("format"),
              "format is '%.40s': it must be text, json, csv, patches or pools", name);
    return NULL;
}
