"""A stateful Astra Control and ONTAP on loopback, written from the vendor's documents."""
