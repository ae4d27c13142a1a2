/* SPDX-License-Identifier: GPL-2.0 */
/* Plays a suite and writes its reports. */
#ifndef CONFORM_RUN_H
#define CONFORM_RUN_H

#include "driver.h"
#include "suite.h"

struct run_request {
	const char		*command;		/* for the reports */
	const char		*junit, *html, *pcap;	/* paths, or NULL */
	const char		*subject, *tester;	/* the user's words, or NULL */
	bool			verbose;
	bool			fail_fast;
	struct run_options	options;
};

/* All the scenarios have one driver. Returns the exit status. */
int run_suite(const struct suite *suite, const struct run_request *request);

/* Takes the line of progress off the terminal, before a driver writes there. */
void progress_clear(void);

#endif
