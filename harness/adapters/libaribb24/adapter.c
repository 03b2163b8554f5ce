/* libaribb24 on ccproof's pipe protocol (docs/decoders.md).
 *
 * The library turns one caption statement into text. Choosing a language, timing and keeping a
 * screen are left to its caller. This caller picks the language and shows each statement in place
 * of the last, and it declines a case that needs more, which would only test the adapter. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <aribb24/decoder.h>
#include <aribb24/parser.h>

enum { CS = 0x0c, TIME = 0x9d, SUPERIMPOSE = 0x81, MAX_PES = 65541 };

static int language;
static int showing;
static int management_id;
static const char *declined;

static void print_regions(long frame, const arib_buf_region_t *region) {
    printf("{\"frame\":%ld,\"rows\":[", frame);
    showing = region != NULL;
    /* Without positions only the run of text is judged, so each region can be a row. */
    for (; region; region = region->p_next) {
        printf("{\"text\":\"");
        for (const char *byte = region->p_start; byte < region->p_end; byte++) {
            if ((unsigned char)*byte < ' ' || *byte == '"' || *byte == '\\')
                printf("\\u%04x", *byte);
            else
                putchar(*byte);
        }
        printf("\",\"spans\":[{\"fg\":\"#%06x\"}]}%s", region->i_foreground_color,
               region->p_next ? "," : "");
    }
    puts("]}");
}

static void decode_statement(long frame, const unsigned char *data, size_t size) {
    /* The parser counts data units across statements, so each gets an instance of its own. */
    arib_instance_t *instance = arib_instance_new(NULL);
    if (!instance) exit(1);
    arib_parser_t *parser = arib_get_parser(instance);
    arib_decoder_t *decoder = arib_get_decoder(instance);
    arib_parse_pes(parser, data, size);
    const unsigned char *body = arib_parser_get_data(parser, &size);

    if (body && size > 0) {
        /* No parameter or character can have either value. */
        if (memchr(body, TIME, size)) declined = "it leaves waits to its caller";
        if (showing && !memchr(body, CS, size)) declined = "it leaves adding to a screen to its caller";
        static char text[4 * MAX_PES];
        arib_initialize_decoder_a_profile(decoder);
        arib_decode_buffer(decoder, body, size, text, sizeof text - 1);
        print_regions(frame, arib_decoder_get_regions(decoder));
    }
    arib_instance_destroy(instance);
}

static void feed(long frame, const unsigned char *pes, size_t size) {
    /* Private stream 1 has the optional PES header, and private stream 2 has none. */
    size_t data = pes[3] == 0xbd ? 9 + (size_t)pes[8] : 6;
    size_t group = data + 3 + (pes[data + 2] & 15);
    if (group >= size) return;
    if (pes[data] == SUPERIMPOSE) declined = "it leaves telling superimposed text apart to its caller";
    int id = pes[group] >> 2;
    if ((id & 0x1f) == language) decode_statement(frame, pes + data, size - data);
    if ((id & 0x1f) == 0) {
        if (showing && id != management_id) declined = "it leaves a change of group to its caller";
        management_id = id;
    }
}

int main(void) {
    static unsigned char pes[MAX_PES];
    char *line = NULL;
    size_t capacity = 0;
    while (getline(&line, &capacity, stdin) > 0) {
        const char *hex = strstr(line, "\"pes\":\"");
        const char *channel = strstr(line, "\"channel\":\"ARIB");
        long frame;
        if (channel && sscanf(channel, "\"channel\":\"ARIB%d", &language) == 1) {
            showing = management_id = 0;
            declined = NULL;
        } else if (hex && sscanf(line, "{\"event\":\"data\",\"frame\":%ld", &frame) == 1) {
            size_t size = 0;
            hex += strlen("\"pes\":\"");
            while (size < MAX_PES && sscanf(hex + 2 * size, "%2hhx", &pes[size]) == 1) size++;
            feed(frame, pes, size);
        } else if (strstr(line, "{\"event\":\"end\"") == line) {
            if (declined)
                printf("{\"event\":\"unsupported\",\"reason\":\"%s\"}\n", declined);
            else
                puts("{\"event\":\"done\"}");
            fflush(stdout);
        }
    }
    free(line);
    return 0;
}
