#include "api/formats/kubernetes.h"

static bool is_name_character(char c)
{
    return is_digit(c) || (c >= 'a' && c <= 'z');
}

/* It is a subdomain as in RFC 1123: parts between dots, with hyphens only inside them. */
bool kubernetes_accepts_name(const char *name, size_t longest)
{
    size_t length = strlen(name);

    for (size_t i = 0; i < length; i++) {
        bool is_inside = i > 0 && i + 1 < length;

        if (name[i] == '.'
                ? !is_inside || !is_name_character(name[i - 1]) || !is_name_character(name[i + 1])
                : !is_name_character(name[i]) && !(name[i] == '-' && is_inside))
            return false;
    }
    return length > 0 && length <= longest;
}

static void write_limit(struct buffer *out, int32_t limit, double period_seconds)
{
    if (limit == 0)
        buffer_add(out, "      selectPolicy: Disabled\n");
    else if (limit < RS_MAX_SERVERS)
        buffer_printf(out,
                      "      policies:\n        - {type: Pods, value: %d, periodSeconds: %.0f}\n",
                      limit, period_seconds);
}

void kubernetes_write_hpa_spec(struct buffer *out, rs_hpa_settings settings,
                               const rs_hpa_limits *limits)
{
    buffer_printf(out,
                  "  minReplicas: %d\n"
                  "  maxReplicas: %d\n"
                  "  metrics:\n"
                  "    - type: Resource\n"
                  "      resource:\n"
                  "        name: cpu\n"
                  "        target: {type: Utilization, averageUtilization: %.0f}\n"
                  "  behavior:\n"
                  "    scaleUp:\n"
                  "      stabilizationWindowSeconds: 0\n",
                  settings.min_servers, limits->range.most, 100 * settings.utilization);
    write_limit(out, limits->max_scale_up, limits->period_seconds);
    buffer_printf(out, "    scaleDown:\n      stabilizationWindowSeconds: %.0f\n",
                  settings.window_seconds);
    write_limit(out, limits->max_scale_down, limits->period_seconds);
}
