/* aribb24 FILE count|text: libaribb24's text and regions, from PES data packets end to end. */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include <aribb24/decoder.h>
#include <aribb24/parser.h>

/* The data packet's header and the data group's, which ends with its size; the CRC. */
enum { HEADERS = 3 + 5, CRC = 2, MAX_SIZE = 0xFFFF };

int main(int argc, char **argv) {
    static uint8_t packet[HEADERS + MAX_SIZE + CRC];
    static char utf8[4 * MAX_SIZE];
    FILE *file = argc == 3 ? fopen(argv[1], "rb") : NULL;
    arib_instance_t *instance = arib_instance_new(NULL);
    if (!file || !instance) {
        return 2;
    }
    bool text = strcmp(argv[2], "text") == 0;
    arib_parser_t *parser = arib_get_parser(instance);
    arib_decoder_t *decoder = arib_get_decoder(instance);
    long screens = 0;
    while (fread(packet, HEADERS, 1, file)) {
        size_t size = (size_t)packet[HEADERS - 2] << 8 | packet[HEADERS - 1];
        if (!fread(packet + HEADERS, size + CRC, 1, file)) {
            return 2;
        }
        arib_parse_pes(parser, packet, HEADERS + size + CRC);
        const unsigned char *statement = arib_parser_get_data(parser, &size);
        if (!statement || !size) {
            continue;
        }
        arib_initialize_decoder_a_profile(decoder);
        size = arib_decode_buffer(decoder, statement, size, utf8, 4 * size);
        screens += arib_decoder_get_regions(decoder) != NULL;
        if (text) {
            printf("%.*s\n", (int)size, utf8);
        }
        arib_finalize_decoder(decoder);
    }
    printf("%ld\n", screens);
    return 0;
}
