/* SPDX-License-Identifier: GPL-2.0 */
/* Reads a stream that gzip has compressed. */
#ifndef TCAPCTL_GUNZIP_H
#define TCAPCTL_GUNZIP_H

#include <stdio.h>

/*
 * Takes @compressed over: closing the result closes it. If it is damaged or cut
 * short, reading fails and *@error says why.
 */
FILE *gunzip_open(FILE *compressed, const char **error);

#endif
