// SPDX-License-Identifier: GPL-2.0
#include <pcap/pcap.h>
#include <unistd.h>

#include "gunzip.h"
#include "hexdump.h"
#include "input.h"
#include "tcapctl/clock.h"
#include "tcapctl/failure.h"

#define GZIP_MAGIC	0x1f8b

const char *const layer_words[] = {
	"auto", "tcap", "sccp", "mtp3", "m3ua", "sctp", "ip", "ethernet", NULL
};

/* The last octet of a Japanese label also reads as a type of SCCP's connections. */
static void tally_add(struct tally *tally, const struct json_object *message)
{
	const char *type = json_string(json_object_object_get(message, "sccp"), "type") ?: "";
	bool faulty = json_object_object_get(message, "fault");

	tally->messages++;
	tally->faults += faulty;
	tally->doubts += faulty || !strcmp(type, "connection-oriented");
}

static void emit(struct dissector *d, struct json_object *message)
{
	struct input *input = d->context;

	input->take(input, message);
	tally_add(&input->tally, message);
	json_object_put(message);
}

static void count(struct dissector *d, struct json_object *message)
{
	tally_add(d->context, message);
	json_object_put(message);
}

static struct tally try_out(const struct input *input, u32 pc_format, enum protocol layer,
			    struct tcap_view octets)
{
	struct json_object *start = must(json_object_new_object());
	struct tally trial = {};
	struct dissector d = { input->dissector.layout, pc_format, count, &trial };

	dissect(&d, layer, octets, start);
	dissector_free(&d);
	json_object_put(start);
	return trial;
}

/* These two formats have no mark that they could be guessed by. */
static void hint_at_format(struct input *input, enum protocol layer, struct tcap_view octets)
{
	static const enum tcap_pc_format formats[] = { TCAP_PC_JAPAN, TCAP_PC_CHINA };

	for (size_t i = 0; i < ARRAY_SIZE(formats) && !input->hinted; i++) {
		struct tally trial = try_out(input, formats[i], layer, octets);

		input->hinted = trial.messages && !trial.doubts;
		if (!input->hinted)
			continue;
		fflush(stdout);
		fprintf(stderr,
			"tcapctl: that message reads as sound unitdata with \"pc-format %s\"\n",
			pc_format_words[formats[i]]);
	}
}

/* Frees @start. */
static void take_packet(struct input *input, enum protocol layer, struct tcap_view octets,
			struct json_object *start)
{
	size_t doubts = input->tally.doubts;

	dissect(&input->dissector, layer, octets, start);
	json_object_put(start);
	if (input->tally.doubts > doubts && input->dissector.pc_format == TCAP_UNSET)
		hint_at_format(input, layer, octets);
}

/* In a buffer of its own size, a read past the end is one that the sanitizers see. */
static void take_octets(void *context, struct tcap_view octets)
{
	u8 *copy = memcpy(must(malloc(octets.len)), octets.data, octets.len);
	struct input *input = context;

	take_packet(input, input->layer, (struct tcap_view){ copy, octets.len },
		    must(json_object_new_object()));
	free(copy);
}

static bool is_whole(void *context, struct tcap_view octets)
{
	const struct input *input = context;
	struct tally trial = try_out(input, input->dissector.pc_format, input->layer, octets);

	return trial.messages && !trial.faults;
}

/* Closes @file, if opening it did not fail with @err. */
static int read_text(struct input *input, struct textfile *file, int err)
{
	const struct hexdump_reader reader = { is_whole, take_octets, input };

	if (err)
		return misuse(-err, "%s: %s", file->path, file->error);
	err = hexdump_read(file, &reader);
	textfile_close(file);
	return err;
}

static int read_frames(struct input *input, pcap_t *capture, bool live)
{
	enum protocol layer = input->layer ?: layer_of_link_type(pcap_datalink(capture));
	struct pcap_pkthdr *header;
	const u8 *frame;
	u64 number = 0;
	int result;

	if (!layer)
		return misuse(EINVAL, "link type %d (%s) is none that is known to carry SS7",
			      pcap_datalink(capture),
			      pcap_datalink_val_to_description(pcap_datalink(capture)) ?:
			      "private");
	while ((result = pcap_next_ex(capture, &header, &frame)) == 1) {
		struct json_object *start = must(json_object_new_object());

		input->time = header->ts.tv_sec * NS_PER_S + header->ts.tv_usec * NS_PER_US;
		json_set_number(start, "frame", ++number);
		clock_set_json(start, input->time);
		take_packet(input, layer, (struct tcap_view){ frame, header->caplen }, start);
		if (live)
			fflush(stdout);
	}
	if (result == PCAP_ERROR)
		return misuse(EINVAL, "after frame %llu: %s", number, pcap_geterr(capture));
	return 0;
}

/* Closes @stream. */
static int read_capture(struct input *input, const char *path, FILE *stream)
{
	bool live = lseek(fileno(stream), 0, SEEK_CUR) < 0;
	char error[PCAP_ERRBUF_SIZE];
	pcap_t *capture;
	int err;

	capture = pcap_fopen_offline(stream, error);
	if (!capture) {
		fclose(stream);
		return misuse(EINVAL, "%s: %s", path, error);
	}
	err = read_frames(input, capture, live);
	if (err)
		failure_locate("%s", path);
	pcap_close(capture);
	return err;
}

/* The stream may be a pipe, so what is read goes back. */
static u32 peek_magic(FILE *stream)
{
	u8 octets[4] = {};
	size_t len = fread(octets, 1, sizeof(octets), stream);

	while (len)
		ungetc(octets[--len], stream);
	return tcap_get_be32(octets);
}

static bool is_capture(u32 magic)
{
	static const u32 magics[] = { 0xa1b2c3d4, 0xa1b23c4d, 0x0a0d0d0a };

	for (size_t i = 0; i < ARRAY_SIZE(magics); i++)
		if (magic == magics[i] || magic == __builtin_bswap32(magics[i]))
			return true;
	return false;
}

/* The program that unpacks it, or NULL. */
static const char *unpacker_of(u32 magic)
{
	return magic == 0x28b52ffd ? "zstdcat" : magic == 0x04224d18 ? "lz4cat" :
	       magic == 0xfd377a58 ? "xzcat" : magic >> 8 == 0x425a68 ? "bzcat" :
	       magic == 0x504b0304 ? "funzip" : NULL;
}

/* Closes @stream. */
static int read_stream(struct input *input, const char *path, FILE *stream)
{
	u32 magic = peek_magic(stream);
	struct textfile file;
	int err;

	if (is_capture(magic))
		return read_capture(input, path, stream);
	if (unpacker_of(magic)) {
		fclose(stream);
		return misuse(EINVAL, "%s: only gzip is unpacked here; pipe this through %s", path,
			      unpacker_of(magic));
	}
	err = textfile_read(&file, path, stream);
	fclose(stream);
	return read_text(input, &file, err);
}

static int read_file(struct input *input, const char *path)
{
	FILE *stream = strcmp(path, "-") ? fopen(path, "re") : fdopen(dup(STDIN_FILENO), "r");
	const char *damage = NULL;
	int err;

	if (!stream)
		return misuse(errno, "%s: %m", path);
	if (peek_magic(stream) >> 16 == GZIP_MAGIC)
		stream = gunzip_open(stream, &damage);
	err = read_stream(input, path, stream);
	return damage ? misuse(EINVAL, "%s: %s", path, damage) : err;
}

static int read_arguments(struct input *input, char *const *words)
{
	struct textfile file;
	char *text = NULL;
	size_t len;
	FILE *out;
	int err;

	out = must(open_memstream(&text, &len));
	for (; *words; words++)
		fprintf(out, "%s%s", *words, words[1] ? " " : "");
	fclose(out);
	err = read_text(input, &file, textfile_from_memory(&file, "hex", must(text), len));
	free(text);
	return err;
}

/* A name that is not there is still meant as a file if it does not look like hex. */
static bool is_file(const char *word)
{
	return !strcmp(word, "-") || !access(word, F_OK) ||
	       (!strpbrk(word, "\n ") && strpbrk(word, "./"));
}

static int read_all(struct input *input, char *const *sources)
{
	int err = 0;

	if (!*sources)
		return read_file(input, "-");
	if (!is_file(*sources))
		return read_arguments(input, sources);
	for (; *sources && !err; sources++)
		err = read_file(input, *sources);
	return err;
}

int input_read(struct input *input, char *const *sources)
{
	int err;

	input->dissector.emit = emit;
	input->dissector.context = input;
	err = read_all(input, sources);
	dissector_free(&input->dissector);
	return err;
}
