#include <sys/queue.h>

struct node {
  int id;
  CIRCLEQ_ENTRY(node) link;
};
typedef CIRCLEQ_HEAD(head, node) head_t;
#define EACH(node, list) CIRCLEQ_FOREACH(node, list, link)

#include "driver.h"

static void init(void) { CIRCLEQ_INIT(head); }

enum { LOOP_STEPS = 10 };

/* A CIRCLEQ ends at its head, where other lists have NULL. */
static void show_or_end(struct node *node) { show((void *)node == head ? NULL : node); }

static void apply(int line) {
  n = element;
  switch (line) {
    ON(init, init())
    ON(empty, say(CIRCLEQ_EMPTY(head)))
    ON(first, show_or_end(CIRCLEQ_FIRST(head)))
    ON(last, show_or_end(CIRCLEQ_LAST(head)))
    ON(next_or_end, show_or_end(CIRCLEQ_NEXT(element, link)))
    ON(previous_or_end, show_or_end(CIRCLEQ_PREV(element, link)))
    ON(next, show(CIRCLEQ_LOOP_NEXT(head, element, link)))
    ON(previous, show(CIRCLEQ_LOOP_PREV(head, element, link)))
    ON(loop, for (int i = 0; i < LOOP_STEPS; i++) show(n = CIRCLEQ_LOOP_NEXT(head, n, link)))
    ON(loop_back, for (int i = 0; i < LOOP_STEPS; i++) show(n = CIRCLEQ_LOOP_PREV(head, n, link)))
    ON(insert_head, CIRCLEQ_INSERT_HEAD(head, fresh, link))
    ON(insert_tail, CIRCLEQ_INSERT_TAIL(head, fresh, link))
    ON(insert_before, CIRCLEQ_INSERT_BEFORE(head, element, fresh, link))
    ON(insert_after, CIRCLEQ_INSERT_AFTER(head, element, fresh, link))
    ON(remove, show(element); CIRCLEQ_REMOVE(head, element, link))
    ON(foreach, CIRCLEQ_FOREACH(n, head, link) show(n))
    ON(foreach_reverse, CIRCLEQ_FOREACH_REVERSE(n, head, link) show(n))
  }
}
