/* SPDX-License-Identifier: MIT */
/* UTF-8 to and from the alphabets of TS 23.038. A unit is a septet, or 16 bits of UCS-2. */
#ifndef MAP_ALPHABET_H
#define MAP_ALPHABET_H

#include <tcap/map.h>

#pragma GCC visibility push(hidden)

enum alphabet {
	ALPHABET_GSM7,
	ALPHABET_OCTETS,
	ALPHABET_UCS2,
};

/* By a data coding scheme: for short messages, and for cell broadcast and USSD. */
enum alphabet alphabet_of_sms(__u8 coding);
enum alphabet alphabet_of_ussd(__u8 coding);
/* GSM 7-bit if that has all the characters. */
enum alphabet alphabet_for(const char *text);

/*
 * Converts whole characters, up to @max units, and moves *@text behind them. Returns how
 * many units; -EILSEQ for bad UTF-8, or -EDOM for a character that the alphabet lacks.
 */
int units_from_text(enum alphabet alphabet, const char **text, __u16 *units, unsigned int max);
/* @text needs three octets for each unit. Returns its length. */
int units_to_text(enum alphabet alphabet, const __u16 *units, unsigned int count, char *text);

/* Septets start at number @first, and are merged into zeroed octets. */
void units_pack(enum alphabet alphabet, const __u16 *units, unsigned int count, __u8 *octets,
		unsigned int first);
void units_unpack(enum alphabet alphabet, const __u8 *octets, unsigned int first, __u16 *units,
		  unsigned int count);

/* For a failure of units_from_text(). */
const char *units_strerror(int error);

#pragma GCC visibility pop

#endif
