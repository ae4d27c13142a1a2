// SPDX-License-Identifier: MIT
/* Keeps the catalogue, and finds things in it. Readers take no lock. */
#include <err.h>
#include <pthread.h>
#include <stdlib.h>

#include "catalogue.h"
#include "value.h"

__asm__(".pushsection .rodata\n"
	".globl map_built_in\n"
	".hidden map_built_in\n"
	"map_built_in:\n"
	".incbin \"map/map.def\"\n"
	".incbin \"map/cap.def\"\n"
	".byte 0\n"
	".popsection");

static struct catalogue catalogue;
static pthread_mutex_t writer = PTHREAD_MUTEX_INITIALIZER;

static void index_entry(struct entry *entry)
{
	const struct entry **by_key = &catalogue.by_key[entry->key % BUCKETS];
	const struct entry **by_code = &catalogue.by_code[(__u32)entry->digest % BUCKETS];

	entry->older_by_key = *by_key;
	entry->older_by_code = *by_code;
	__atomic_store_n(by_key, entry, __ATOMIC_RELEASE);
	__atomic_store_n(by_code, entry, __ATOMIC_RELEASE);
}

static int add(const char *text, struct map_fault *fault)
{
	struct extent used;
	int error;

	pthread_mutex_lock(&writer);
	used = catalogue.used;
	error = description_read(&catalogue, &used, text, fault);
	if (!error) {
		for (unsigned int i = catalogue.used.entries; i < used.entries; i++)
			index_entry(&catalogue.entries[i]);
		catalogue.used.types = used.types;
		catalogue.used.members = used.members;
		catalogue.used.names = used.names;
		__atomic_store_n(&catalogue.used.entries, used.entries, __ATOMIC_RELEASE);
		__atomic_store_n(&catalogue.used.contexts, used.contexts, __ATOMIC_RELEASE);
	}
	pthread_mutex_unlock(&writer);
	return error;
}

static void add_built_in(void)
{
	struct map_fault fault;

	if (add(map_built_in, &fault))
		errx(EXIT_FAILURE, "libtcap-map's own description: %s", fault.text);
}

const struct catalogue *catalogue_get(void)
{
	static pthread_once_t once = PTHREAD_ONCE_INIT;

	if (!published(&catalogue.used.contexts))
		pthread_once(&once, add_built_in);
	return &catalogue;
}

int map_describe(const char *text, struct map_fault *fault)
{
	catalogue_get();
	return add(text, fault);
}

#define for_each_newest_context(item)							\
	for ((item) = catalogue_get()->contexts + published(&catalogue.used.contexts);	\
	     (item) > catalogue.contexts && (item)--;)

static const struct entry *first_by_key(__u64 key)
{
	return __atomic_load_n(&catalogue.by_key[key % BUCKETS], __ATOMIC_ACQUIRE);
}

const struct map_context *map_context_by_ident(const struct tcap_ident *ident)
{
	__s32 digest = ident_digest(ident);
	const struct map_context *context;

	if (ident->form == TCAP_CODE_NONE)
		return NULL;
	for_each_newest_context(context)
		if (context->digest == digest && same_ident(&context->ident, ident))
			return context;
	return NULL;
}

static const struct map_context *newest(__u64 key, __u8 versions)
{
	const struct map_context *context, *best = NULL;

	for_each_newest_context(context)
		if (context->key == key && versions & version_bit(context) &&
		    (!best || context->version > best->version))
			best = context;
	return best;
}

const struct map_context *map_context_version(const struct map_context *context,
					      unsigned int version)
{
	return version <= VERSION_MAX ? newest(context->key, 1 << version) : NULL;
}

const struct map_context *map_context(const char *text)
{
	const struct map_context *context;
	struct tcap_ident ident;
	__u64 key = key_of(text);

	if (!tcap_parse_ident(text, &ident))
		return map_context_by_ident(&ident);
	for_each_newest_context(context)
		if (key_of(context->name) == key)
			return context;
	return newest(key, ALL_VERSIONS);
}

const struct map_context *map_context_for(const char *operation)
{
	const struct map_context *context, *best = NULL;
	__u64 key = key_of(operation);
	const struct entry *entry;

	catalogue_get();
	for (entry = first_by_key(key); entry; entry = entry->older_by_key) {
		if (entry->key != key || entry->role != TCAP_INVOKE)
			continue;
		context = newest(entry->contexts[0], entry->versions);
		if (context && (!best || context->version > best->version))
			best = context;
	}
	return best;
}

bool entry_is_in(const struct entry *entry, const struct map_context *context)
{
	if (!(entry->versions & version_bit(context)))
		return false;
	if (entry->role != TCAP_INVOKE)
		return entry->family == context->family;
	for (unsigned int i = 0; i < CONTEXTS_OF_ENTRY; i++)
		if (entry->contexts[i] == context->key)
			return true;
	return false;
}

static bool serves(const struct entry *entry, const struct map_context *context,
		   enum tcap_rec_type role)
{
	return entry->role == (role == TCAP_RESULT ? TCAP_INVOKE : role) &&
	       entry_is_in(entry, context);
}

const struct entry *entry_by_key(const struct map_context *context, enum tcap_rec_type role,
				 __u64 key)
{
	const struct entry *entry;

	for (entry = first_by_key(key); entry; entry = entry->older_by_key)
		if (entry->key == key && serves(entry, context, role))
			return entry;
	return NULL;
}

const struct entry *entry_by_code(const struct map_context *context, enum tcap_rec_type role,
				  const struct tcap_ident *code)
{
	__u32 digest = ident_digest(code);
	const struct entry *entry;

	for (entry = __atomic_load_n(&catalogue.by_code[digest % BUCKETS], __ATOMIC_ACQUIRE); entry;
	     entry = entry->older_by_code)
		if (same_ident(&entry->code.ident, code) && serves(entry, context, role))
			return entry;
	return NULL;
}
