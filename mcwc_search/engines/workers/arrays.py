"""The arrays that a kernel can take. It is compiled for just those that its annotations name.

A row has one axis and a table two, and both are C-contiguous. A `Kernel` sets the masks' type.
"""

from typing import Annotated, Any

import numpy as np
from numpy.typing import NDArray

ByteRow = Annotated[NDArray[Any], np.uint8, 1]
ByteTable = Annotated[NDArray[Any], np.uint8, 2]
Int16Row = Annotated[NDArray[Any], np.int16, 1]
Int16Table = Annotated[NDArray[Any], np.int16, 2]
Int32Row = Annotated[NDArray[Any], np.int32, 1]
Int32Table = Annotated[NDArray[Any], np.int32, 2]
IntRow = Annotated[NDArray[Any], np.int64, 1]
IntTable = Annotated[NDArray[Any], np.int64, 2]
PositionRow = Annotated[NDArray[Any], np.uint16, 1]
PositionTable = Annotated[NDArray[Any], np.uint16, 2]
HashRow = Annotated[NDArray[Any], np.uint64, 1]
MaskRow = Annotated[NDArray[Any], None, 1]
MaskTable = Annotated[NDArray[Any], None, 2]
