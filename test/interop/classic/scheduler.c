/* A program whose tasks are on two of liburcu's lists at once, for CList to read. It needs no libc. */
#include <stddef.h>
#include <urcu/list.h>

#define EXPORT(name) __attribute__((export_name(#name)))

struct task {
  int id;
  struct cds_list_head all;
  double cost;
  struct cds_list_head ready;
};

enum { PAGE_BYTES = 65536 };

static CDS_LIST_HEAD(all_tasks);
static CDS_LIST_HEAD(ready_tasks);
static char *room, *room_end;

/* Takes a new page when the last is full, so the memory grows as tasks are made. */
static struct task *allocate(void) {
  if (room_end - room < (ptrdiff_t)sizeof(struct task)) {
    room = (char *)(__builtin_wasm_memory_grow(0, 1) * PAGE_BYTES);
    room_end = room + PAGE_BYTES;
  }
  room += sizeof(struct task);
  return (struct task *)room - 1;
}

EXPORT(spawn) struct task *spawn(int id, double cost) {
  struct task *task = allocate();
  task->id = id;
  task->cost = cost;
  CDS_INIT_LIST_HEAD(&task->ready);
  cds_list_add_tail(&task->all, &all_tasks);
  return task;
}

EXPORT(wake) void wake(struct task *task) { cds_list_move(&task->ready, &ready_tasks); }

EXPORT(block) void block(struct task *task) { cds_list_del_init(&task->ready); }

/* This leaves stale pointers in both links. */
EXPORT(finish) void finish(struct task *task) {
  cds_list_del(&task->ready);
  cds_list_del(&task->all);
}

/* A classic bug: adding a node that is on the list already. */
EXPORT(wakeTwice) void wake_twice(struct task *task) { cds_list_add(&task->ready, &ready_tasks); }

/* The ids of the ready tasks in their order, as C's own walk finds them, folded into one number. */
EXPORT(readyDigest) unsigned ready_digest(void) {
  unsigned digest = 0;
  struct task *task;
  cds_list_for_each_entry(task, &ready_tasks, ready) digest = digest * 31 + task->id;
  return digest;
}

EXPORT(allHead) struct cds_list_head *all_head(void) { return &all_tasks; }
EXPORT(readyHead) struct cds_list_head *ready_head(void) { return &ready_tasks; }
EXPORT(allOffset) size_t all_offset(void) { return offsetof(struct task, all); }
EXPORT(readyOffset) size_t ready_offset(void) { return offsetof(struct task, ready); }
EXPORT(costOffset) size_t cost_offset(void) { return offsetof(struct task, cost); }
