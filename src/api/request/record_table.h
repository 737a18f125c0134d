/* Reads records from a spreadsheet, whose heading says which column holds each field. */
#ifndef API_REQUEST_RECORD_TABLE_H
#define API_REQUEST_RECORD_TABLE_H

#include "api/request/record_reader.h"

bool record_table_read(const struct record_reader *reader, struct text file, int decimal_mark);

#endif
