import json

import artifact
from artifact.certificates.document import with_fields
from artifact.certificates.parent import parent_polynomial


def test_the_polynomial_is_normalised_however_the_rows_are_listed():
    certificate = artifact.certify(4, 3, 2)
    blocks = json.loads(certificate.text)["parent"]
    reordered = [block | {"rows": [[], *(row[::-1] for row in block["rows"])]} for block in blocks]
    assert parent_polynomial(with_fields(certificate, parent=reordered)) == parent_polynomial(certificate)
    assert parent_polynomial(certificate)[()] == 1 and (0, 1, 0, 1) not in parent_polynomial(certificate)
