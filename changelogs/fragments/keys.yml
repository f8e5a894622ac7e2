---
major_changes:
  - The option ``revoked_keys`` of a user, and ``s3_key_rotation_revoked_keys``, end a key that has leaked, whichever of a
    user's two keys it is.
minor_changes:
  - s3_key_rotation - each failure says whether backups are down.
  - astra_bucket - ``stale_state`` lets a later task wait for a bucket that an earlier one has moved.
  - A ``key_time_to_live`` below an hour warns, and so does ``regenerate_keys`` without ``key_id`` where key 2 stays valid.
bugfixes:
  - s3_key_rotation - refuses a bucket or credential that holds another user's key, and warns about buckets whose key it
    cannot know and about a credential that is not valid.
  - s3_key_rotation - moves all buckets before it waits for any, delivers a key although its credential has lost its revision,
    and is quiet under check mode.
  - ontap_s3_access - no longer warns that the credentials file lacks the key of a user that it has taken over.
