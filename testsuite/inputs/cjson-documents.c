/* Parses, walks and deletes documents with cJSON, and prints a checksum. */
#include <stdio.h>
#include <string.h>

#include "cJSON.h"

enum { DOCUMENTS = 200, MOST_ITEMS = 20 };

static void write_order(char *text, int number) {
  text += sprintf(text, "{\"order\": %d, \"items\": [", number);
  for (int i = 0; i <= number % MOST_ITEMS; i++)
    text += sprintf(text,
                    "%s{\"name\": \"part \\u00e9%d\", \"price\": %d.5,"
                    " \"tags\": [\"new\", null, %s]}",
                    i ? ", " : "", i, number + i, i % 2 ? "true" : "false");
  /* Every tenth is cut short, so that the parser gives up half way. */
  sprintf(text, "%s", number % 10 == 9 ? "" : "]}");
}

static double walk(const cJSON *value) {
  double total = value->string ? (double)strlen(value->string) : 0;
  if (cJSON_IsNumber(value))
    total += value->valuedouble;
  if (cJSON_IsString(value))
    total += (double)strlen(value->valuestring);
  for (const cJSON *child = value->child; child; child = child->next)
    total += walk(child);
  return total;
}

int main(void) {
  double total = 0;
  int refused = 0;
  for (int number = 0; number < DOCUMENTS; number++) {
    char text[100 * (MOST_ITEMS + 1)];
    write_order(text, number);
    cJSON *document = cJSON_Parse(text);
    if (!document) {
      refused++;
      continue;
    }
    total += walk(document);
    total += cJSON_GetArraySize(cJSON_GetObjectItem(document, "items"));
    cJSON_Delete(document);
  }
  printf("%.1f, with %d refused\n", total, refused);
  return 0;
}
