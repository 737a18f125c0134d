/* librightsize: how many servers to run in each step, at least cost. */
#ifndef RIGHTSIZE_RIGHTSIZE_H
#define RIGHTSIZE_RIGHTSIZE_H

#include <rightsize/problem.h>
#include <rightsize/solve.h>

#endif
