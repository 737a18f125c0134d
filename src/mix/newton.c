/*
 * The rises can be eliminated by hand, which leaves a block tridiagonal system. So a direction
 * takes O(T d^3) for d types. This file is compiled once for each instruction set.
 */
#include "mix/newton.h"

ALWAYS_INLINE void add_multiple(double *restrict sums, double factor, const double *restrict row,
                                size_t size)
{
    RS_INDEPENDENT_ITERATIONS
    for (size_t i = 0; i < size; i++)
        sums[i] += factor * row[i];
}

/* Gauss-Jordan elimination. The pivot's own row is cleared with the rest, and then put back. */
ALWAYS_INLINE void invert(double *matrix, size_t size)
{
    for (size_t pivot = 0; pivot < size; pivot++) {
        double row[MIX_MAX_TYPES], inverse = 1 / max_f64(matrix[pivot * size + pivot], 1e-30);
        double factors[MIX_MAX_TYPES];

        for (size_t i = 0; i < size; i++) {
            factors[i] = matrix[i * size + pivot];
            row[i] = (i == pivot ? 1 : matrix[pivot * size + i]) * inverse;
        }
        for (size_t i = 0; i < size; i++)
            add_multiple(matrix + i * size, -factors[i], row, size);
        for (size_t i = 0; i < size; i++)
            matrix[i * size + pivot] = -factors[i] * inverse;
        memcpy(matrix + pivot * size, row, size * sizeof *row);
    }
}

ALWAYS_INLINE void factorise_for(const struct method *method, size_t types)
{
    const double *lower = part(method, method->weight, ABOVE_LOWER),
                 *upper = part(method, method->weight, BELOW_UPPER);
    const double *demand = part(method, method->weight, DEMAND_MET);

    for (size_t step = 0, cell = 0; step < method->steps; step++, cell += types) {
        const double *coupling = method->coupling + cell;
        double *stored = method->inverses + cell * types, matrix[MIX_MAX_TYPES * MIX_MAX_TYPES];

        for (size_t i = 0; i < types; i++) {
            for (size_t j = 0; j < types; j++)
                matrix[i * types + j] =
                    demand[step] -
                    (step > 0 ? coupling[i] * coupling[j] * (stored - types * types)[i * types + j]
                              : 0);
            matrix[i * types + i] +=
                lower[cell + i] + upper[cell + i] + coupling[i] + coupling[types + i];
        }
        invert(matrix, types);
        memcpy(stored, matrix, types * types * sizeof *matrix);
    }
}

/* Adds a step's inverse times `input`. It is symmetric, so rows can stand in for its columns. */
ALWAYS_INLINE void add_product(const double *restrict inverse, const double *restrict input,
                               size_t types, double *restrict sums)
{
    for (size_t j = 0; j < types; j++)
        add_multiple(sums, input[j], inverse + j * types, types);
}

/* Solves the block tridiagonal system in place. */
ALWAYS_INLINE void substitute_for(const struct method *method, size_t types)
{
    double carried[MIX_MAX_TYPES] = {0}, input[MIX_MAX_TYPES];

    for (size_t cell = 0; cell < method->cells; cell += types) {
        for (size_t i = 0; i < types; i++) {
            input[i] = method->move[cell + i] + method->coupling[cell + i] * carried[i];
            carried[i] = 0;
        }
        add_product(method->inverses + cell * types, input, types, carried);
        memcpy(method->move + cell, carried, types * sizeof *carried);
    }
    for (size_t cell = method->cells - types; cell > 0;) {
        for (size_t i = 0; i < types; i++)
            input[i] = method->coupling[cell + i] * carried[i];
        cell -= types;
        memcpy(carried, method->move + cell, types * sizeof *carried);
        add_product(method->inverses + cell * types, input, types, carried);
        memcpy(method->move + cell, carried, types * sizeof *carried);
    }
}

/* A common number of types is passed as a constant, so that the compiler unrolls the loops. */
#define FOR_TYPES(function, method)                 \
    ((method)->types == 2    ? function(method, 2)  \
     : (method)->types == 3  ? function(method, 3)  \
     : (method)->types == 4  ? function(method, 4)  \
     : (method)->types == 8  ? function(method, 8)  \
     : (method)->types == 16 ? function(method, 16) \
                             : function(method, (method)->types))

static void factorise(const struct method *method)
{
    const double *positive = part(method, method->weight, RISE_POSITIVE),
                 *covers = part(method, method->weight, RISE_COVERS);

    RS_INDEPENDENT_ITERATIONS
    for (size_t i = 0; i < method->constraints; i++) {
        method->inverse_slack[i] = 1 / method->slack[i];
        method->weight[i] = method->dual[i] * method->inverse_slack[i];
    }
    RS_INDEPENDENT_ITERATIONS
    for (size_t cell = 0; cell < method->cells; cell++) {
        method->rise_scale[cell] = 1 / (positive[cell] + covers[cell]);
        method->rise_share[cell] = covers[cell] * method->rise_scale[cell];
        method->coupling[cell] = positive[cell] * method->rise_share[cell];
    }
    FOR_TYPES(factorise_for, method);
}

static void find_direction(const struct method *method)
{
    size_t types = method->types, cells = method->cells;
    const double *target = method->target, *covers = part(method, method->target, RISE_COVERS);
    double *move = method->move, *slack_move = method->slack_move,
           *rise = part(method, slack_move, RISE_POSITIVE);

    for (size_t step = 0, cell = 0; step < method->steps; step++) {
        for (size_t type = 0; type < types; type++, cell++) {
            double pull =
                target[RISE_POSITIVE * cells + cell] + covers[cell] - method->power_up_cost[type];
            double passed_back = covers[cell] - method->rise_share[cell] * pull;

            rise[cell] = pull * method->rise_scale[cell];
            move[cell] = target[cell] - target[BELOW_UPPER * cells + cell] +
                         target[DEMAND_MET * cells + step] - method->price[cell] - passed_back;
            if (step > 0)
                move[cell - types] += passed_back;
        }
    }
    FOR_TYPES(substitute_for, method);
    RS_INDEPENDENT_ITERATIONS
    for (size_t cell = 0; cell < cells; cell++) {
        double change =
            move[cell] - (move - types)[cell]; /* there are zeros before the first step */

        rise[cell] += method->rise_share[cell] * change;
        slack_move[cell] = move[cell];
        slack_move[BELOW_UPPER * cells + cell] = -move[cell];
        slack_move[RISE_COVERS * cells + cell] = rise[cell] - change;
    }
    for (size_t step = 0; step < method->steps; step++) {
        double sum = 0;

        for (size_t type = 0; type < types; type++)
            sum += move[step * types + type];
        slack_move[DEMAND_MET * cells + step] = sum;
    }
}

const struct newton RS_KERNELS_TABLE(newton) = {.factorise = factorise,
                                                .find_direction = find_direction};
