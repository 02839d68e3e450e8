/*
 * The main loop of every driver. It reads one step a line, and prints one line of results for each.
 * A driver defines `struct node`, `head_t` and `EACH` before it includes this, and `apply` after.
 */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum { LISTS = 4, MAX_STEPS = 1 << 16, SHOW_ALL = 0 };

static head_t heads[LISTS];
static struct node nodes[MAX_STEPS];

/*
 * A step's operands: two lists, a member of each or NULL, and a node that is on no list. That one is
 * new, or an earlier step has unlinked it, and left its link as the header's macro leaves it.
 */
static head_t *head, *other;
static struct node *element, *anchor, *fresh;

/* The variables of walks. */
static struct node *n, *spare __attribute__((unused));

static void init(void);
static void apply(int line);

static void fail(const char *cause) {
  fprintf(stderr, "%s\n", cause);
  exit(1);
}

static void say(int number) { printf("%d ", number); }

static void show(const struct node *node) { say(node == NULL ? -1 : node->id); }

/* Shows a node of a safe walk, and says whether to remove it. */
static inline int doomed(const struct node *node) {
  show(node);
  return (node->id + fresh->id) % 8 == 0;
}

/* Steps name nodes by index, so that a wrong script cannot corrupt a list. */
static struct node *at(head_t *list, int index) {
  if (index < 0) return NULL;
  EACH(n, list) if (index-- == 0) return n;
  fail("the list is shorter than the script expects");
  return NULL;
}

static void show_all(void) {
  for (int list = 0; list < LISTS; list++) {
    EACH(n, &heads[list]) show(n);
    show(NULL);
  }
}

/* The test finds the operations in a driver's source, and calls each by its line number. */
#define ON(operation, ...) case __LINE__: { __VA_ARGS__; } break;

int main(void) {
  int line, list, other_list, index, anchor_index, id;
  for (head = heads; head < heads + LISTS; head++) init();
  while (scanf("%d %d %d %d %d %d", &line, &list, &other_list, &index, &anchor_index, &id) == 6) {
    if (id >= MAX_STEPS) fail("the script is too long");
    head = &heads[list];
    other = &heads[other_list];
    element = at(head, index);
    anchor = at(other, anchor_index);
    fresh = &nodes[id];
    fresh->id = id;
    if (line == SHOW_ALL) show_all();
    else apply(line);
    putchar('\n');
  }
  return 0;
}
