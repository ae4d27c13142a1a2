/* SPDX-License-Identifier: GPL-2.0 */
/* Configuration files: "add" commands, one a line, in any order. */
#ifndef TCAPCTL_CONFIG_FILE_H
#define TCAPCTL_CONFIG_FILE_H

#include "config.h"

/* Starts zeroed. The items point to the names in @paths. */
struct config_files {
	struct config config;
	char **paths;
	size_t count;
};

/*
 * Reads files, "-", and the *.conf of directories as one configuration, and
 * checks it without the module. Prints the faults, and returns if there were none.
 */
bool config_files_read(struct config_files *files, char *const *paths);
void config_files_free(struct config_files *files);

/* config_check.c: what the module would refuse for the sake of another field or object. */
int config_check(const struct config *config, const struct item *item);
/* Returns the first item that is one too many, having said why; or NULL. */
const struct item *config_check_limits(const struct config *config);

/* Puts the item's file, line and name in front of the failure. */
void item_locate_failure(const struct config *config, const struct item *item);

#endif
