/* SPDX-License-Identifier: GPL-2.0 */
/* A driver gives meaning to a protocol's scenario lines, and plays them. */
#ifndef CONFORM_DRIVER_H
#define CONFORM_DRIVER_H

#include <stdbool.h>

#include "facts.h"
#include "result.h"
#include "scenario.h"

#define DRIVER_LANES_MAX	4
#define DRIVER_OPTIONS_MAX	16

/* A "--name VALUE" of "conform run" that only this driver takes. */
struct driver_option {
	const char	*name;
	const char	*value;		/* its name in the help */
	const char	*help;
};

struct run_options {
	unsigned int	timeout_ms;	/* for something that must happen */
	/* In the order of driver.options; NULL where not given. */
	const char	*values[DRIVER_OPTIONS_MAX];
};

struct driver {
	const char *const		*protocols;	/* ends with NULL */
	const char			*lanes[DRIVER_LANES_MAX]; /* left to right */
	int				link_type;	/* libpcap's DLT_ */
	const struct driver_option	*options;	/* ends with {}; or NULL */

	/*
	 * Checks every line before anything runs, and may set
	 * script->program. Fails through script_error(). release() is called
	 * whatever compile() returned, if there is a program.
	 */
	bool (*compile)(struct script *script);
	void (*release)(void *program);

	/* Once for a whole run. NULL after conform_error() gives up on it. */
	void *(*open)(const struct run_options *options);
	void (*close)(void *context);
	/* Appends what it knows of the subject, up to FACT_APPLICATION. */
	void (*describe)(void *context, struct facts *facts);

	/* The script passes unless this calls result_stop(). */
	void (*run)(void *context, const struct script *script,
		    struct result *result);

	/* "conform adapter", with its words; returns the exit status. May be NULL. */
	int (*adapt)(char *const *words, size_t count);
};

/* Ends with NULL. */
extern const struct driver *const conform_drivers[];

#endif
