/* SPDX-License-Identifier: GPL-2.0 */
/*
 * As much of the kernel as kmod/tc needs, for one thread with a clock of its
 * own. The kernel's headers are empty files in this build.
 */
#ifndef SELFTESTS_FUZZ_TC_KERNEL_H
#define SELFTESTS_FUZZ_TC_KERNEL_H

#include <assert.h>
#include <stdint.h>
#include <stdlib.h>

#include "codec/env.h"
#include "containers.h"
#include "lib/check.h"

/* What the fuzzer controls and watches. */
struct machine {
	u64 clock;
	u64 random;
	unsigned int cpu;
	unsigned int fail_nth;		/* allocation; 0 for none */
	unsigned int allocations;	/* that are not freed */
	unsigned int locks;		/* that are held */
	bool kasan;
	bool charged;			/* the sockets are not in the root cgroup */
};

extern struct machine machine;

#define atomic_t		u32
#define hsiphash_key_t		u64
#define kgid_t			u32
#define kuid_t			u32
#define ktime_t			u64
#define gfp_t			u32
#define spinlock_t		struct mutex

/* This skips kmod/compat/compat.h, which is about the socket layer. */
#define TCAP_COMPAT_H
#define __uninitialized

#define __init
#define __percpu
#define __read_mostly
#define ____cacheline_aligned
#undef __rcu
#define __rcu
#define __aligned(n)		__attribute__((aligned(n)))
#define __packed		__attribute__((packed))
#define fallthrough		__attribute__((fallthrough))
#define WARN_ON_ONCE(condition)	(CHECK(!(condition)), false)
#define IS_ENABLED(CONFIG_KASAN) (machine.kasan)

#define S8_MIN			INT8_MIN
#define U8_MAX			UINT8_MAX
#define U16_MAX			UINT16_MAX
#define U32_MAX			UINT32_MAX
#define S64_MAX			INT64_MAX
#define U64_MAX			UINT64_MAX
#define BITS_PER_BYTE		8
#define BITS_PER_LONG_LONG	64
#define BITS_PER_TYPE(type)	(8 * sizeof(type))
#define BIT_ULL(n)		(1ULL << (n))
#define GENMASK_ULL(high, low)	((~0ULL >> (63 - (high))) & (~0ULL << (low)))
#define GENMASK			GENMASK_ULL
#define DECLARE_BITMAP(name, bits) unsigned long name[(bits) / BITS_PER_TYPE(long)]

#define min(a, b)	({ __auto_type a_ = (a); __auto_type b_ = (b); a_ < b_ ? a_ : b_; })
#define max(a, b)	({ __auto_type c_ = (a); __auto_type d_ = (b); c_ > d_ ? c_ : d_; })
#define min_t(type, a, b)	min((type)(a), (type)(b))
#define max_t(type, a, b)	max((type)(a), (type)(b))
#define clamp(n, low, high)	min(max(n, low), high)
#define clamp_t(type, n, low, high) clamp((type)(n), (type)(low), (type)(high))
#define DIV_ROUND_UP(n, by)	(((n) + (by) - 1) / (by))
#define fls			fls64
#define ilog2(n)		(fls64(n) - 1)
#define order_base_2(n)		fls64((n) - 1)
#define roundup_pow_of_two(n)	BIT(order_base_2(n))

static inline int fls64(u64 word)
{
	return word ? 64 - __builtin_clzll(word) : 0;
}

u16 bitrev16(u16 word);
const void *memchr_inv(const void *start, int octet, size_t len);
#define strscpy_pad	strncpy

/* Concurrency. */

struct mutex {
	bool held;
};

struct srcu_struct {
	int unused;
};

struct ratelimit_state {
	int unused;
};

#define READ_ONCE(place)			(place)
#define WRITE_ONCE(place, value)		((place) = (value))
#define atomic_inc_return(counter)		(++*(counter))
#define this_cpu_add(counter, amount)		((counter) += (amount))
#define this_cpu_inc(counter)			((counter)++)
#define atomic_add(amount, counter)		(*(counter) += (amount))
#define atomic_read(counter)			((int)*(counter))
#define alloc_percpu(type)			allocate(nr_cpu_ids * sizeof(type), true)
#define free_percpu				kfree
#define per_cpu_ptr(shares, cpu)		((shares) + (cpu))
#define get_cpu_ptr(shares)			per_cpu_ptr(shares, machine.cpu)
#define put_cpu_ptr(shares)			((void)0)
#define for_each_possible_cpu(cpu)		for (cpu = 0; (cpu) < nr_cpu_ids; (cpu)++)
#define nr_cpu_ids				4
#define raw_smp_processor_id()			(machine.cpu)
#define cond_resched()				((void)0)
#define spin_lock_init				mutex_init
#define spin_lock				mutex_lock
#define spin_unlock				mutex_unlock
#define srcu_read_lock(srcu)			((int)machine.locks++)
#define srcu_read_unlock(srcu, index)		((void)(index), machine.locks--)
#define srcu_dereference_check(pointer, ...)	(pointer)
#define lockdep_assert_held(lock)		CHECK((lock)->held)
#define mutex_init(lock)			((lock)->held = false)
#define mutex_trylock(lock)			(mutex_lock(lock), true)

void mutex_lock(struct mutex *lock);
void mutex_unlock(struct mutex *lock);

/* Time. */

struct work_struct {
	void (*function)(struct work_struct *work);
	bool queued;
};

struct delayed_work {
	struct work_struct work;
	u64 due;		/* 0 unless it is queued */
};

#define HZ					100
#define jiffies					((unsigned long)machine.clock)
#define get_jiffies_64()			(machine.clock)
#define ktime_get()				(machine.clock)
#define _msecs_to_jiffies(ms)			(((u64)(ms) * HZ + 999) / 1000)
#define jiffies_to_msecs(ticks)			((u32)(ticks) * (1000 / HZ))
#define time_before(a, b)			((long)((a) - (b)) < 0)
#define schedule_timeout_uninterruptible(ticks)	(machine.clock += (ticks))
#define INIT_DELAYED_WORK(item, function)	(*(item) = (struct delayed_work){ { function } })
#define mod_delayed_work(queue, item, delay)	((item)->due = machine.clock + (delay))
#define INIT_WORK(item, function)		(*(item) = (struct work_struct){ function })
#define queue_work(queue, item)			((item)->queued = true)
#define cancel_work_sync(item)			((item)->queued = false)
#define cancel_delayed_work_sync(item)		((item)->due = 0)

/* Memory and chance. */

struct page {
	struct list_head lru;
};

enum {
	GFP_KERNEL, GFP_KERNEL_ACCOUNT = 0, GFP_NOWAIT = 0, __GFP_ACCOUNT = 0, __GFP_NORETRY = 0,
	__GFP_NOWARN = 0, __GFP_ZERO
};

/* Such large ones that a few failures use the ballast up. */
#define PAGE_SIZE				(64 << 10)
#define alloc_page(flags)			allocate(sizeof(struct page), false)
#define __free_page				kfree
#define get_mem_cgroup_from_mm(mm)		((struct mem_cgroup *)&machine)
#define parent_mem_cgroup(group)		(machine.charged)
#define mem_cgroup_put(group)			((void)0)
#define kmalloc(size, flags)			allocate(size, (flags) & __GFP_ZERO)
#define kzalloc(size, flags)			allocate(size, true)
#define kcalloc(count, size, flags)		allocate((count) * (size), true)
#define kvmalloc				kmalloc
#define kvfree					kfree
#define kmalloc_size_roundup(size)		roundup_pow_of_two(size)
#define kmem_cache_create(name, size, ...)	((struct kmem_cache *)(size))
#define kmem_cache_alloc(cache, flags)		allocate((size_t)(cache), false)
#define kmem_cache_free(cache, object)		kfree(object)
#define kmem_cache_destroy(cache)		((void)0)
#define set_active_memcg(group)			({ group; })
#define get_random_u32()			((u32)get_random_u64())
#define get_random_bytes(key, size)		(*(key) = get_random_u64())
#define hsiphash_1u32(word, key)		((u32)((word) * (*(key) | 1) >> 32))

bool allocation_fails(void);
void *allocate(size_t size, bool zeroed);
void kfree(const void *memory);
u64 get_random_u64(void);

/* Tracepoints count as enabled, so that the code behind them runs. */
#define TP_PROTO(...)				__VA_ARGS__
#define TRACE_EVENT(name, parameters, ...)				\
	static inline void trace_##name(parameters) {}			\
	static inline bool trace_##name##_enabled(void) { return true; }	\
	extern struct machine machine
#define DECLARE_EVENT_CLASS(...)		extern struct machine machine
#define DEFINE_EVENT				DECLARE_EVENT_CLASS
#define DEFINE_EVENT_PRINT			DECLARE_EVENT_CLASS

#endif
