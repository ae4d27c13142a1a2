/* SPDX-License-Identifier: GPL-2.0 */
/* The figures: printed beside their bounds, and kept as JSON. */
#ifndef BENCH_REPORT_H
#define BENCH_REPORT_H

#include <json-c/json.h>

#include "bench.h"

extern struct json_object *report;
extern bool missed;

void record(const char *section, const char *key, double value);
/* A @bound of 0 is none, and a negative one is a least value. */
void print_ratio(double ratio, double bound);
void print_row(const char *name, double cost, double ratio, double bound);

#endif
