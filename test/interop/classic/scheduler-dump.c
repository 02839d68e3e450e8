/* Builds a list in this machine's own memory. Prints where it lies, and then its bytes in hex. */
#include <stddef.h>
#include <stdio.h>
#include <urcu/list.h>

struct task {
  int id;
  struct cds_list_head link;
};

static struct {
  struct task tasks[5];
  struct cds_list_head head;
} state;

int main(void) {
  CDS_INIT_LIST_HEAD(&state.head);
  for (int id = 0; id < 5; id++) {
    state.tasks[id].id = id;
    cds_list_add(&state.tasks[id].link, &state.head);
  }
  cds_list_del(&state.tasks[2].link);
  printf("%p %p %zu %zu ", (void *)&state, (void *)&state.head, offsetof(struct task, link), sizeof(void *));
  for (size_t at = 0; at < sizeof state; at++) printf("%02x", ((unsigned char *)&state)[at]);
  return 0;
}
