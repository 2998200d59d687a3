"""A link of a display as a claim that can be verified by itself."""

from dataclasses import dataclass, field, replace

from analytic.claims.chains import Link
from analytic.claims.claim import Claim


@dataclass(frozen=True)
class LinkClaim(Claim):
    from_one: Claim | None = field(default=None, repr=False, kw_only=True)
    """The reading of N without 0, which stands in where the claim is undecided with it."""

    @classmethod
    def of(cls, link: Link) -> "LinkClaim":
        assert link.claim
        rival = dict(link.rivals).get("from_one")
        return cls(**vars(link.claim), from_one=rival and replace(rival, id=link.claim.id))
