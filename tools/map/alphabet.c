// SPDX-License-Identifier: MIT
#include "alphabet.h"

#define ESCAPE		0x1b
#define REPLACEMENT	0xfffd
#define HIGH_SURROGATE	0xd800
#define LOW_SURROGATE	0xdc00
#define SURROGATES	0x400
#define PLANE		0x10000

/* TS 23.038 6.2.1. A lone escape reads as a space. */
#define BASIC_SIGNS	u"@£$¥èéùìòÇ\nØø\rÅåΔ_ΦΓΛΩΠΨΣΘΞ ÆæßÉ"
#define BASIC_DIGITS	u" !\"#¤%&'()*+,-./0123456789:;<=>?"
#define BASIC_UPPER	u"¡ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÑÜ§"
#define BASIC_LOWER	u"¿abcdefghijklmnopqrstuvwxyzäöñüà"

static const __u16 basic[128] = BASIC_SIGNS BASIC_DIGITS BASIC_UPPER BASIC_LOWER;

static const __u16 extension[128] = {
	[0x0a] = '\f', [0x14] = '^', [0x28] = '{', [0x29] = '}', [0x2f] = '\\', [0x3c] = '[',
	[0x3d] = '~', [0x3e] = ']', [0x40] = '|', [0x65] = 0x20ac,
};

/* The general form: bit 5 is compression, and bits 3 and 2 the alphabet. */
static enum alphabet general(__u8 coding)
{
	return coding & 0x20 ? ALPHABET_OCTETS : (coding >> 2 & 3) % 3;
}

enum alphabet alphabet_of_sms(__u8 coding)
{
	if (coding < 0x80)
		return general(coding);
	if (coding >= 0xf0)
		return coding & 4 ? ALPHABET_OCTETS : ALPHABET_GSM7;
	return coding >= 0xe0 ? ALPHABET_UCS2 : ALPHABET_GSM7;
}

enum alphabet alphabet_of_ussd(__u8 coding)
{
	switch (coding >> 4) {
	case 0x1:
		/* UCS-2 behind two septets for the language. */
		return coding == 0x11 ? ALPHABET_OCTETS : ALPHABET_GSM7;
	case 0x4 ... 0x7:
		return general(coding);
	case 0x9:
	case 0xd:
	case 0xe:
		return ALPHABET_OCTETS;
	case 0xf:
		return coding & 4 ? ALPHABET_OCTETS : ALPHABET_GSM7;
	default:
		return ALPHABET_GSM7;
	}
}

static bool is_surrogate(__u32 unit, __u32 first)
{
	return unit - first < SURROGATES;
}

static int take_utf8(const char **text)
{
	static const __u32 least[] = { 0, 0x80, 0x800, PLANE };
	const __u8 *pos = (const __u8 *)*text;
	int more = *pos < 0x80 ? 0 : *pos < 0xe0 ? 1 : *pos < 0xf0 ? 2 : 3;
	__u32 point = more ? *pos & 0x3f >> more : *pos;

	if (more && (*pos < 0xc0 || *pos >= 0xf8))
		return -EILSEQ;
	for (int i = 1; i <= more; i++) {
		if ((pos[i] & 0xc0) != 0x80)
			return -EILSEQ;
		point = point << 6 | (pos[i] & 0x3f);
	}
	if (point < least[more] || point > 0x10ffff || point - HIGH_SURROGATE < 2 * SURROGATES)
		return -EILSEQ;
	*text += 1 + more;
	return point;
}

static char *put_utf8(char *text, __u32 point)
{
	int more = point < 0x80 ? 0 : point < 0x800 ? 1 : point < PLANE ? 2 : 3;

	*text++ = more ? 0xff80 >> more | point >> 6 * more : point;
	while (more--)
		*text++ = 0x80 | (point >> 6 * more & 0x3f);
	return text;
}

/* Returns how many of @units the character takes. */
static int to_units(enum alphabet alphabet, __u32 point, __u16 units[2])
{
	if (alphabet == ALPHABET_UCS2) {
		units[0] = point < PLANE ? point : HIGH_SURROGATE + (point - PLANE) / SURROGATES;
		units[1] = LOW_SURROGATE + point % SURROGATES;
		return point < PLANE ? 1 : 2;
	}
	units[0] = point;
	if (point < 128 && basic[point] == point)
		return 1;
	for (__u16 septet = 0; septet < 128; septet++) {
		units[0] = basic[septet] == point ? septet : ESCAPE;
		units[1] = septet;
		if (basic[septet] == point || extension[septet] == point)
			return basic[septet] == point ? 1 : 2;
	}
	return -EDOM;
}

int units_from_text(enum alphabet alphabet, const char **text, __u16 *units, unsigned int max)
{
	unsigned int count = 0;
	__u16 found[2];

	while (**text) {
		const char *next = *text;
		int point = take_utf8(&next);
		int taken = point < 0 ? point : to_units(alphabet, point, found);

		if (taken < 0)
			return taken;
		if (count + taken > max)
			break;
		memcpy(units + count, found, taken * sizeof(*units));
		count += taken;
		*text = next;
	}
	return count;
}

enum alphabet alphabet_for(const char *text)
{
	__u16 units[64];

	while (*text)
		if (units_from_text(ALPHABET_GSM7, &text, units, 64) < 0)
			return ALPHABET_UCS2;
	return ALPHABET_GSM7;
}

int units_to_text(enum alphabet alphabet, const __u16 *units, unsigned int count, char *text)
{
	char *pos = text;

	for (unsigned int i = 0; i < count; i++) {
		__u32 point = units[i], next = i + 1 < count ? units[i + 1] : 0;

		if (alphabet == ALPHABET_GSM7 && point == ESCAPE && i + 1 < count) {
			point = extension[next] ?: basic[next];
			i++;
		} else if (alphabet == ALPHABET_GSM7) {
			point = basic[point];
		} else if (is_surrogate(point, HIGH_SURROGATE) &&
			   is_surrogate(next, LOW_SURROGATE)) {
			point = PLANE + (point - HIGH_SURROGATE) * SURROGATES +
				next - LOW_SURROGATE;
			i++;
		} else if (!point || point - HIGH_SURROGATE < 2 * SURROGATES) {
			point = REPLACEMENT;
		}
		pos = put_utf8(pos, point);
	}
	return pos - text;
}

void units_pack(enum alphabet alphabet, const __u16 *units, unsigned int count, __u8 *octets,
		unsigned int first)
{
	for (unsigned int i = 0; i < count; i++) {
		unsigned int bit = 7 * (first + i);

		if (alphabet == ALPHABET_UCS2) {
			octets[2 * i] = units[i] >> 8;
			octets[2 * i + 1] = units[i];
			continue;
		}
		octets[bit / 8] |= units[i] << bit % 8;
		if (bit % 8 > 1)
			octets[bit / 8 + 1] |= units[i] >> (8 - bit % 8);
	}
}

void units_unpack(enum alphabet alphabet, const __u8 *octets, unsigned int first, __u16 *units,
		  unsigned int count)
{
	for (unsigned int i = 0; i < count; i++) {
		unsigned int bit = 7 * (first + i);

		if (alphabet == ALPHABET_UCS2)
			units[i] = octets[2 * i] << 8 | octets[2 * i + 1];
		else if (bit % 8 > 1)
			units[i] = (octets[bit / 8 + 1] << 8 | octets[bit / 8]) >> bit % 8 & 0x7f;
		else
			units[i] = octets[bit / 8] >> bit % 8 & 0x7f;
	}
}

const char *units_strerror(int error)
{
	return error == -EDOM ? "GSM's 7-bit alphabet lacks one of its characters" : "not UTF-8";
}
