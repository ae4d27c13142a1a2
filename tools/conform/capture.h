/* SPDX-License-Identifier: GPL-2.0 */
/* The pcap file of a run. */
#ifndef CONFORM_CAPTURE_H
#define CONFORM_CAPTURE_H

#include <stdbool.h>
#include <stddef.h>

/* These say what went wrong before they return NULL or false. */
struct capture *capture_open(const char *path, int link_type);
bool capture_close(struct capture *capture);

void capture_frame(struct capture *capture, const void *frame, size_t len);

#endif
