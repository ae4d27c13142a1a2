/* SPDX-License-Identifier: GPL-2.0 */
/* What a report opens with: what was tested, and who judged it. */
#ifndef CONFORM_FACTS_H
#define CONFORM_FACTS_H

enum fact {
	FACT_SUBJECT,
	FACT_BUILD,
	FACT_CONFIGURATION,
	FACT_APPLICATION,
	FACT_JUDGE,
	FACT_TESTER,

	FACT_COUNT
};

/* Each is allocated, or NULL. */
struct facts {
	char *of[FACT_COUNT];
};

static inline const char *fact_name(enum fact fact)
{
	static const char *const names[FACT_COUNT] = {
		[FACT_SUBJECT] = "Tested",
		[FACT_BUILD] = "Build",
		[FACT_CONFIGURATION] = "Configuration",
		[FACT_APPLICATION] = "Application",
		[FACT_JUDGE] = "Judged by",
		[FACT_TESTER] = "Run by",
	};

	return names[fact];
}

#endif
