"""The TLS keys that a driver and its workers share."""

from datetime import UTC, datetime, timedelta
from typing import NamedTuple

# A node's clock may be behind the driver's, and workers may wait weeks in a queue.
_BACKDATED = timedelta(days=30)
_LIFETIME = timedelta(days=365)


class Keys(NamedTuple):
    """Each is PEM text, or the path of a file that holds it."""

    key: str
    certificate: str


def new_keys() -> Keys:
    """A key with a certificate of its own. Dask's `Security.temporary` cannot be backdated."""
    from cryptography import x509
    from cryptography.hazmat.primitives import hashes, serialization
    from cryptography.hazmat.primitives.asymmetric import ec

    key, now = ec.generate_private_key(ec.SECP256R1()), datetime.now(UTC)
    name = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, "lifesweep")])
    serial, valid = x509.random_serial_number(), (now - _BACKDATED, now + _LIFETIME)
    builder = x509.CertificateBuilder(name, name, key.public_key(), serial, *valid)
    pem = serialization.Encoding.PEM
    secret = key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    return Keys(secret.decode(), builder.sign(key, hashes.SHA256()).public_bytes(pem).decode())
