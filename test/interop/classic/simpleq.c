#include <sys/queue.h>

struct node {
  int id;
  SIMPLEQ_ENTRY(node) link;
};
typedef SIMPLEQ_HEAD(head, node) head_t;
#define EACH(node, list) SIMPLEQ_FOREACH(node, list, link)

#include "driver.h"

static void init(void) { SIMPLEQ_INIT(head); }

static void apply(int line) {
  switch (line) {
    ON(init, init())
    ON(empty, say(SIMPLEQ_EMPTY(head)))
    ON(first, show(SIMPLEQ_FIRST(head)))
    ON(next, show(SIMPLEQ_NEXT(element, link)))
    ON(insert_head, SIMPLEQ_INSERT_HEAD(head, fresh, link))
    ON(insert_tail, SIMPLEQ_INSERT_TAIL(head, fresh, link))
    ON(insert_after, SIMPLEQ_INSERT_AFTER(head, element, fresh, link))
    ON(remove, show(element); SIMPLEQ_REMOVE(head, element, node, link))
    ON(remove_head, show(SIMPLEQ_FIRST(head)); SIMPLEQ_REMOVE_HEAD(head, link))
    ON(foreach, SIMPLEQ_FOREACH(n, head, link) show(n))
  }
}
