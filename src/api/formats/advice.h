/* A backtest's advice, for each of its formats. */
#ifndef API_FORMATS_ADVICE_H
#define API_FORMATS_ADVICE_H

#include "api/operations/backtest.h"
#include "base/buffer.h"

/* The member `advice`, and the paragraphs that a summary leads with. There must be advice. */
void advice_write_json(struct buffer *out, const struct answer *answer);
void advice_summarise(struct buffer *out, const struct answer *answer);

/* A whole HorizontalPodAutoscaler. The advice must have an HPA. */
void advice_write_yaml(struct buffer *out, const struct answer *answer, const rs_advice *advice);

/* The members of `settings`. They have the names of the parameters that would replay the HPA. */
void hpa_write_settings(struct buffer *out, rs_hpa_settings settings, const rs_hpa_limits *limits);

#endif
