"""From f-structures to one growing DRS: scope, reference, speech and topics."""
