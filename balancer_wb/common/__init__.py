"""What all layers share: messages, errors, units and materials. It needs no library."""
