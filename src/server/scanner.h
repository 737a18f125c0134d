/* Scans the cluster in the background, once a day, and keeps the latest report. */
#ifndef SERVER_SCANNER_H
#define SERVER_SCANNER_H

#include "scan/report.h"

struct scanner;

/* The request's pointers must outlive the scanner. It returns NULL if it cannot start. */
struct scanner *scanner_start(struct scan_request request);
void scanner_stop(struct scanner *scanner); /* which may be NULL */

/*
 * The latest report, which stays until scanner_release. If there is none yet, it returns NULL, and
 * `why_not` says how far the first scan is, or why it failed.
 */
const struct report *scanner_hold(struct scanner *scanner, struct fault *why_not);
void scanner_release(struct scanner *scanner);

#endif
