/* Random move-to-front on a TAILQ of 1M. Prints the moves per second. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/queue.h>
#include <time.h>

enum { COUNT = 1000000 };

struct element {
  TAILQ_ENTRY(element) link;
  char value[16];
};

static TAILQ_HEAD(, element) list = TAILQ_HEAD_INITIALIZER(list);
static struct element *elements[COUNT];
static int picks[COUNT];

static double seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec + now.tv_nsec / 1e9;
}

static double round_of_moves(void) {
  for (int index = 0; index < COUNT; index++) picks[index] = random() % COUNT;
  double start = seconds();
  for (int index = 0; index < COUNT; index++) {
    struct element *element = elements[picks[index]];
    TAILQ_REMOVE(&list, element, link);
    TAILQ_INSERT_HEAD(&list, element, link);
  }
  return COUNT / (seconds() - start);
}

int main(void) {
  for (int index = 0; index < COUNT; index++) {
    elements[index] = calloc(1, sizeof(struct element));
    TAILQ_INSERT_TAIL(&list, elements[index], link);
  }
  round_of_moves();
  printf("%f\n", round_of_moves());
  return TAILQ_EMPTY(&list);
}
