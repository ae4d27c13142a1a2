// SPDX-License-Identifier: GPL-2.0
/* tcapctl save: writes the file that applies to the present configuration. */
#include <sys/stat.h>
#include <unistd.h>

#include "tcapctl/commands.h"
#include "tcapctl/failure.h"

static const struct kind save_arguments = {
	"save", (const struct field[]){ {} }, "write the configuration as a file for apply",
	"/etc/tcap/node.conf",
};

static void write_config(FILE *out, const struct config *config)
{
	const struct item *item;
	enum kind_id id;

	for (id = 0; id < CONFIG_KINDS; id++) {
		for_each_item(item, config, id) {
			struct view view = item_view(config, item);

			fprintf(out, "%s add ", item->kind->name);
			print_object(out, &view, PRINT_SETTINGS);
			fputc('\n', out);
		}
	}
}

static bool write_and_close(FILE *out, const struct config *config, bool sync)
{
	bool written;

	if (!out)
		return false;
	write_config(out, config);
	written = !fflush(out) && !ferror(out) && !(sync && fsync(fileno(out)));
	return !fclose(out) && written;
}

/* A full disk must not cost the old file. */
static bool replace_file(const char *path, const struct stat *old, const struct config *config)
{
	char temporary[PATH_MAX + 8];
	mode_t mask = umask(0);
	int fd, error;

	umask(mask);
	snprintf(temporary, sizeof(temporary), "%.*s.XXXXXX", PATH_MAX, path);
	fd = mkstemp(temporary);
	if (fd < 0)
		return false;
	if ((!old || !fchown(fd, old->st_uid, old->st_gid) || errno == EPERM) &&
	    !fchmod(fd, old ? old->st_mode & 0777 : 0666 & ~mask) &&
	    write_and_close(fdopen(fd, "w"), config, true) && !rename(temporary, path))
		return true;
	error = errno;
	unlink(temporary);
	errno = error;
	return false;
}

static int write_file(const char *path, const struct config *config)
{
	char target[PATH_MAX];
	struct stat old;
	bool written;

	if (stat(path, &old))
		written = replace_file(path, NULL, config);
	else if (S_ISREG(old.st_mode))
		written = realpath(path, target) && replace_file(target, &old, config);
	else
		written = write_and_close(fopen(path, "we"), config, false);
	return written ? 0 : complain(errno, "%s: %m", path);
}

static int save_run(struct session *session, char *const *words)
{
	const char *path = *words ?: "-";
	int err;

	if (session->json || (*words && words[1]) || (path[0] == '-' && path[1]))
		return misuse(EINVAL, "save takes one file at most, and no options");
	session->known.normalised = true;
	err = config_load_first(&session->known, &session->kernel, CONFIG_KINDS);
	if (err)
		return err;
	if (strcmp(path, "-"))
		return write_file(path, &session->known);
	write_config(stdout, &session->known);
	return 0;
}

const struct command save_command = { &save_arguments, save_run, "[FILE]" };
