// SPDX-License-Identifier: GPL-2.0
/* The types of value that are numbers. */
#include <grp.h>
#include <pwd.h>

#include "field.h"
#include "libtcap/number.h"
#include "tcapctl/failure.h"

struct unit {
	const char *suffix;
	uint32_t factor;
};

/* Largest first; the first that divides a value is used to write it. */
static const struct unit time_units[] = {
	{ "d", 86400000 }, { "h", 3600000 }, { "min", 60000 }, { "m", 60000 }, { "s", 1000 },
	{ "ms", 1 }, { "", 1 }, {}
};

static const struct unit size_units[] = {
	{ "M", 1 << 20 }, { "MiB", 1 << 20 }, { "K", 1 << 10 }, { "KiB", 1 << 10 }, { "", 1 }, {}
};

static const struct unit no_units[] = { { "", 1 }, {} };

static void format_scaled(const struct unit *unit, __u64 number, char *text)
{
	while (number % unit->factor)
		unit++;
	sprintf(text, "%llu%s", number / unit->factor, number ? unit->suffix : "");
}

/* A fraction needs a unit, so that "1.000" is never taken for 1. */
static int read_scaled(const struct unit *unit, const char *text, __u64 *result)
{
	__u64 scale = 1, fraction = 0;
	int err = take_number(&text, UINT32_MAX, result);

	if (err)
		return err;
	if (*text == '.')
		for (text++; isdigit((uint8_t)*text) && scale < NS_PER_S; scale *= 10)
			fraction = 10 * fraction + *text++ - '0';
	while (unit->suffix && strcasecmp(unit->suffix, text))
		unit++;
	if (!unit->suffix || (scale > 1 && !*text) || fraction * unit->factor % scale)
		return -EINVAL;
	*result = *result * unit->factor + fraction * unit->factor / scale;
	return 0;
}

static int parse_scaled(const struct field *field, const char *text, struct value *value,
			const struct unit *units, uint32_t max, const char *expected)
{
	char low[TCAP_TEXT_SIZE], high[TCAP_TEXT_SIZE];
	__u64 number;
	int err;

	err = read_scaled(units, text, &number);
	if (err == -EINVAL)
		return misuse(EINVAL, "expected %s", expected);
	max = field->max ?: max;
	if (!err && number >= field->min && number <= max) {
		value->number = number;
		return 0;
	}
	format_scaled(units, field->min, low);
	format_scaled(units, max, high);
	return misuse(ERANGE, "must be %s to %s", low, high);
}

static int parse_plain(const struct field *field, const char *text, struct value *value)
{
	return parse_scaled(field, text, value, no_units,
			    UINT32_MAX - !!(field->flags & FIELD_OPTIONAL), "a whole number");
}

static void format_plain(const struct field *field, const struct value *value, char *text)
{
	sprintf(text, "%u", value->number);
}

static struct json_object *plain_json(const struct value *value)
{
	return json_object_new_int64(value->number);
}

const struct value_type type_number = { "N", 4, parse_plain, format_plain, plain_json };

static int parse_s32(const struct field *field, const char *text, struct value *value)
{
	int err = parse_signed(text, (__s32 *)&value->number);

	return err ? misuse(-err, "expected a whole number of 32 bits") : 0;
}

static void format_s32(const struct field *field, const struct value *value, char *text)
{
	sprintf(text, "%d", (int32_t)value->number);
}

static struct json_object *s32_json(const struct value *value)
{
	return json_object_new_int((int32_t)value->number);
}

const struct value_type type_signed = { "N", 4, parse_s32, format_s32, s32_json };

static int parse_wide(const struct field *field, const char *text, struct value *value)
{
	__u64 number;
	int err = parse_number(text, UINT64_MAX, &number);

	if (err)
		return misuse(-err, "expected a whole number");
	value->wide = number;
	return 0;
}

static void format_wide(const struct field *field, const struct value *value, char *text)
{
	sprintf(text, "%llu", value->wide);
}

static struct json_object *wide_json(const struct value *value)
{
	return json_object_new_uint64(value->wide);
}

const struct value_type type_wide = { "N", 8, parse_wide, format_wide, wide_json };

/* Always hexadecimal, as Wireshark shows it. */
static int parse_tid(const struct field *field, const char *text, struct value *value)
{
	size_t len;

	text += strncasecmp(text, "0x", 2) ? 0 : 2;
	len = strspn(text, "0123456789abcdefABCDEF");
	if (!len || len > 8 || text[len])
		return misuse(EINVAL, "expected up to 8 hexadecimal digits");
	value->number = strtoul(text, NULL, 16);
	return 0;
}

static void format_tid(const struct field *field, const struct value *value, char *text)
{
	sprintf(text, "%08x", value->number);
}

const struct value_type type_tid = { "HEX", 4, parse_tid, format_tid };

static int parse_time(const struct field *field, const char *text, struct value *value)
{
	return parse_scaled(field, text, value, time_units, TCAP_TIMEOUT_MAX,
			    "a time such as 500ms, 30s or 10min");
}

static void format_time(const struct field *field, const struct value *value, char *text)
{
	format_scaled(time_units, value->number, text);
}

const struct value_type type_time = { "TIME", 4, parse_time, format_time, plain_json };

/* Rounded down to the largest unit that leaves two digits. */
static void format_roughly(__u64 ms, char *text)
{
	const struct unit *unit = time_units;

	while (unit->factor > 1 && ms < 10ULL * unit->factor)
		unit++;
	sprintf(text, "%llu%s", ms / unit->factor, unit->suffix);
}

static void format_age(const struct field *field, const struct value *value, char *text)
{
	format_roughly(value->number, text);
}

static bool is_at_least(const struct value *wanted, const struct value *value)
{
	return value->number >= wanted->number;
}

const struct value_type type_age = { "TIME", 4, parse_time, format_age, plain_json, is_at_least };

static int parse_seconds(const struct field *field, const char *text, struct value *value)
{
	int err = parse_time(field, text, value);

	if (!err)
		value->number /= 1000;
	return err;
}

static void format_seconds(const struct field *field, const struct value *value, char *text)
{
	if (value->number < 10)
		sprintf(text, "%us", value->number);
	else
		format_roughly(value->number * 1000ULL, text);
}

static struct json_object *seconds_json(const struct value *value)
{
	return json_object_new_int64(value->number * 1000LL);
}

const struct value_type type_age_seconds = {
	"TIME", 4, parse_seconds, format_seconds, seconds_json, is_at_least
};

static int parse_size(const struct field *field, const char *text, struct value *value)
{
	return parse_scaled(field, text, value, size_units, UINT32_MAX,
			    "a size such as 65536, 512K or 2M");
}

static void format_size(const struct field *field, const struct value *value, char *text)
{
	format_scaled(size_units, value->number, text);
}

const struct value_type type_size = { "SIZE", 4, parse_size, format_size, plain_json };

static int parse_flag(const struct field *field, const char *text, struct value *value)
{
	static const char *const words[] = { "off", "on", "no", "yes", "false", "true", "0", "1" };
	size_t i;

	for (i = 0; i < ARRAY_SIZE(words); i++) {
		if (!strcasecmp(text, words[i])) {
			value->number = i % 2;
			return 0;
		}
	}
	return misuse(EINVAL, "expected on or off");
}

static void format_flag(const struct field *field, const struct value *value, char *text)
{
	sprintf(text, "%s", value->number ? "on" : "off");
}

static struct json_object *flag_json(const struct value *value)
{
	return json_object_new_boolean(!!value->number);
}

const struct value_type type_flag = { "[on|off]", 4, parse_flag, format_flag, flag_json };

const char *word_of(const char *const *words, unsigned int number)
{
	while (*words && number--)
		words++;
	return *words ?: "unknown";
}

/* A field with a @max also takes the numbers, which are then a standard's. */
static int parse_word(const struct field *field, const char *text, struct value *value)
{
	unsigned int i;

	if (field->max && isdigit((uint8_t)*text))
		return parse_plain(field, text, value);
	for (i = 0; field->words[i]; i++) {
		if (!strcasecmp(text, field->words[i])) {
			value->number = i;
			return 0;
		}
	}
	failure_set(true, "expected %s", field->words[0]);
	for (i = 1; field->words[i]; i++)
		failure_append("%s%s", field->words[i + 1] ? ", " : " or ", field->words[i]);
	return -EINVAL;
}

static void format_word(const struct field *field, const struct value *value, char *text)
{
	sprintf(text, "%s", word_of(field->words, value->number));
}

const struct value_type type_word = { "WORD", 4, parse_word, format_word };

const char *const pc_format_words[] = { "itu", "ansi", "china", "japan", NULL };

unsigned int pc_format_bits(enum tcap_pc_format format)
{
	if (format == TCAP_PC_ITU)
		return 14;
	return format == TCAP_PC_JAPAN ? 16 : 24;
}

static int parse_pc(const struct field *field, const char *text, struct value *value)
{
	enum tcap_pc_format format = value->format == PC_FORMAT_ANY ? TCAP_PC_ANSI : value->format;
	uint32_t max = (1U << pc_format_bits(format)) - 1;
	int err = tcap_parse_pc(text, format, &value->number);
	char highest[TCAP_TEXT_SIZE];

	if (err == -EINVAL)
		return misuse(EINVAL, "expected a point code such as 1234 or 0-154-2");
	/* If it is too large for any network, that is best said of the right one. */
	if (err && value->format == PC_FORMAT_ANY)
		value->number = max;
	else if (err || value->number > max)
		return misuse(ERANGE, "%s point codes go up to %u, or %s", pc_format_words[format],
			      max, tcap_format_pc(max, format, highest));
	return 0;
}

static void format_pc(const struct field *field, const struct value *value, char *text)
{
	tcap_format_pc(value->number, value->format, text);
}

const struct value_type type_pc = { "PC", 4, parse_pc, format_pc, plain_json };

static int parse_user(const struct field *field, const char *text, struct value *value)
{
	const struct passwd *user;

	if (isdigit((uint8_t)*text))
		return parse_plain(field, text, value);
	user = getpwnam(text);
	if (!user)
		return misuse(EINVAL, "no such user");
	value->number = user->pw_uid;
	return 0;
}

const struct value_type type_user = { "USER", 4, parse_user, format_plain, plain_json };

static int parse_group(const struct field *field, const char *text, struct value *value)
{
	const struct group *group;

	if (isdigit((uint8_t)*text))
		return parse_plain(field, text, value);
	group = getgrnam(text);
	if (!group)
		return misuse(EINVAL, "no such group");
	value->number = group->gr_gid;
	return 0;
}

const struct value_type type_group = { "GROUP", 4, parse_group, format_plain, plain_json };
